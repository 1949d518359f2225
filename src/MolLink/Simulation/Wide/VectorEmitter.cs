using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MolLink.Simulation.Wide;

/// <summary>A vector expression, which emits its code for one group of lanes when asked.</summary>
internal sealed class Vec(VectorEmitter emitter, Action<int> emit)
{
    public VectorEmitter Emitter { get; } = emitter;

    public Action<int> Emit { get; } = emit;

    public static Vec operator +(Vec a, Vec b) => a.Emitter.OnReals("Add", a, b);

    public static Vec operator -(Vec a, Vec b) => a.Emitter.OnReals("Subtract", a, b);

    public static Vec operator *(Vec a, Vec b) => a.Emitter.OnReals("Multiply", a, b);

    public static Vec operator /(Vec a, Vec b) => a.Emitter.OnReals("Divide", a, b);

    public static Vec operator &(Vec a, Vec b) => a.Emitter.OnReals("BitwiseAnd", a, b);

    public static Vec operator |(Vec a, Vec b) => a.Emitter.OnReals("BitwiseOr", a, b);

    public static Vec operator ^(Vec a, Vec b) => a.Emitter.OnReals("Xor", a, b);

    public static Vec operator <<(Vec a, int bits) => bits == 0 ? a : a.Emitter.Shift("ShiftLeft", a, bits);

    public static Vec operator >>>(Vec a, int bits) => a.Emitter.Shift("ShiftRightLogical", a, bits);
}

/// <summary>
/// Writes vector code of any width and either precision as IL. Every operation is rounded as IEEE 754
/// prescribes, so each width gives the same bits. Each statement is written once for every group of lanes.
/// The method's first argument points at the slots and its second at <see cref="Literals"/>.
/// </summary>
internal sealed class VectorEmitter
{
    private readonly ILGenerator il;
    private readonly KernelShape shape;
    private readonly Type real,
        integer,
        realVector,
        integerVector;
    private readonly ILookup<string, MethodInfo> operations;
    private readonly Dictionary<(string, Type), MethodInfo> found = [];
    private readonly Dictionary<ulong, Vec> constants = [];
    private readonly MethodInfo asIntegers,
        asReals;

    public VectorEmitter(ILGenerator il, KernelShape shape, bool singlePrecision)
    {
        (this.il, this.shape, SinglePrecision) = (il, shape, singlePrecision);
        (real, integer) = singlePrecision ? (typeof(float), typeof(int)) : (typeof(double), typeof(long));
        (Type helpers, Type vector) = shape.Bits switch
        {
            128 => (typeof(Vector128), typeof(Vector128<>)),
            256 => (typeof(Vector256), typeof(Vector256<>)),
            _ => (typeof(Vector512), typeof(Vector512<>)),
        };
        (realVector, integerVector) = (vector.MakeGenericType(real), vector.MakeGenericType(integer));
        operations = helpers.GetMethods().ToLookup(method => method.Name);
        asIntegers = operations["As"].Single().MakeGenericMethod(real, integer);
        asReals = operations["As"].Single().MakeGenericMethod(integer, real);
    }

    public bool SinglePrecision { get; }

    public int LaneBits => SinglePrecision ? 32 : 64;

    /// <summary>The bits in each lane of each constant that the code reads.</summary>
    public List<ulong[]> Literals { get; } = [];

    /// <summary>
    /// The entries of a <see cref="Table"/>: 8 or 16, or 0 where the processor cannot look up so many at once.
    /// </summary>
    public int TableSize =>
        (shape.Bits == 512 && Avx512F.IsSupported) || (shape.Bits == 256 && SinglePrecision && Avx2.IsSupported)
            ? shape.Bits / LaneBits
            : 0;

    /// <summary>Whether masks have registers of their own, from which a select is often free.</summary>
    private bool HasMaskRegisters => shape.Bits == 512 && Avx512F.IsSupported;

    public ulong BitsOf(double value) =>
        SinglePrecision ? BitConverter.SingleToUInt32Bits((float)value) : BitConverter.DoubleToUInt64Bits(value);

    public Vec Constant(double value) => Bits(BitsOf(value));

    public Vec Bits(ulong bits) =>
        constants.TryGetValue(bits, out Vec? known)
            ? known
            : constants[bits] =
                bits == 0
                    ? new Vec(this, _ => il.Emit(OpCodes.Call, realVector.GetProperty("Zero")!.GetMethod!))
                    : Literal([.. Enumerable.Repeat(bits, shape.Bits / LaneBits)]);

    /// <summary>In each lane, the entry that the lowest bits of its index name. Missing entries are 0.</summary>
    public Vec Table(ulong[] entries, Vec index)
    {
        MethodInfo permute =
            shape.Bits == 512
                ? typeof(Avx512F).GetMethod(
                    SinglePrecision ? "PermuteVar16x32" : "PermuteVar8x64",
                    [realVector, integerVector]
                )!
                : typeof(Avx2).GetMethod("PermuteVar8x32", [realVector, integerVector])!;
        return Call(permute, Literal([.. entries, .. new ulong[TableSize - entries.Length]]), Call(asIntegers, index));
    }

    /// <summary>
    /// For numbers that are not negative. Those order as their bits do, and without mask registers integers compare
    /// sooner.
    /// </summary>
    public Vec Below(Vec a, Vec b) => HasMaskRegisters ? OnReals("LessThan", a, b) : OnIntegers("GreaterThan", b, a);

    /// <summary>Of three vectors.</summary>
    public Vec Xor(Vec a, Vec b, Vec c) =>
        HasMaskRegisters
            ? Call(
                typeof(Avx512F).GetMethod("TernaryLogic", [realVector, realVector, realVector, typeof(byte)])!,
                a,
                b,
                c,
                Immediate(0x96)
            )
            : a ^ b ^ c;

    public Vec RotateLeft(Vec value, int bits) =>
        HasMaskRegisters
            ? Call(
                asReals,
                Call(
                    typeof(Avx512F).GetMethod("RotateLeft", [integerVector, typeof(byte)])!,
                    Call(asIntegers, value),
                    Immediate(bits)
                )
            )
            : (value << bits) | (value >>> (LaneBits - bits));

    /// <summary>Read from memory each time that it is used.</summary>
    public Vec Slot(int slot) => new(this, group =>
        {
            Address(OpCodes.Ldarg_0, Offset(slot, group));
            il.Emit(OpCodes.Ldobj, realVector);
        });

    /// <summary>Writes a slot, moved along by the bytes in <paramref name="advance"/> when that is given.</summary>
    public void Store(int slot, Vec value, LocalBuilder? advance = null)
    {
        for (int group = 0; group < shape.Groups; group++)
        {
            Address(OpCodes.Ldarg_0, Offset(slot, group));
            if (advance is not null)
            {
                il.Emit(OpCodes.Ldloc, advance);
                il.Emit(OpCodes.Add);
            }

            value.Emit(group);
            il.Emit(OpCodes.Stobj, realVector);
        }
    }

    public void StoreWhere(Vec mask, int slot, Vec value) => Store(slot, Select(mask, value, Slot(slot)));

    /// <summary>Computes a value here, once.</summary>
    public Vec Let(Vec value)
    {
        var locals = new LocalBuilder[shape.Groups];
        for (int group = 0; group < shape.Groups; group++)
        {
            value.Emit(group);
            il.Emit(OpCodes.Stloc, locals[group] = il.DeclareLocal(realVector));
        }

        return new Vec(this, group => il.Emit(OpCodes.Ldloc, locals[group]));
    }

    public Vec MultiplyAdd(Vec a, Vec b, Vec addend) => OnReals("FusedMultiplyAdd", a, b, addend);

    /// <summary>Takes <paramref name="chosen"/> where the mask is all ones.</summary>
    public Vec Select(Vec mask, Vec chosen, Vec otherwise)
    {
        // A blend of vectors costs some processors three times what a logical operation does.
        if (!HasMaskRegisters && constants.GetValueOrDefault(0UL) is { } zero && (chosen == zero || otherwise == zero))
        {
            return otherwise == zero ? mask & chosen : OnReals("AndNot", otherwise, mask);
        }

        // With the portable select, the JIT moves each mask into a vector first.
        Type? blender = !Avx.IsSupported
            ? null
            : shape.Bits switch
            {
                128 => typeof(Sse41),
                256 => typeof(Avx),
                _ => HasMaskRegisters ? typeof(Avx512F) : null,
            };
        return blender is null
            ? OnReals("ConditionalSelect", mask, chosen, otherwise)
            : Call(blender.GetMethod("BlendVariable", [realVector, realVector, realVector])!, otherwise, chosen, mask);
    }

    public Vec OnReals(string name, params Vec[] arguments) =>
        Call(Find(name, real, realVector, arguments.Length), arguments);

    /// <summary>Treats the bits of each lane as a signed integer.</summary>
    public Vec OnIntegers(string name, Vec a, Vec b) =>
        Call(asReals, Call(Find(name, integer, integerVector, 2), Call(asIntegers, a), Call(asIntegers, b)));

    public Vec Shift(string name, Vec value, int bits) =>
        Call(asReals, Call(Find(name, integer, integerVector, 1), Call(asIntegers, value), Immediate(bits)));

    /// <summary>The value of an integer, which in double precision must be from 0 to 2^52.</summary>
    public Vec ToReal(Vec value) =>
        SinglePrecision
            ? Call(Find("ConvertToSingle", integer, integerVector, 1), Call(asIntegers, value))
            : (value | Constant(1L << 52)) - Constant(1L << 52);

    /// <summary>Pushes a 64-bit integer with the top bit of every lane.</summary>
    public void PushMask(Vec mask)
    {
        il.Emit(OpCodes.Ldc_I8, 0L);
        for (int group = 0; group < shape.Groups; group++)
        {
            OnReals("ExtractMostSignificantBits", mask).Emit(group);
            il.Emit(OpCodes.Conv_U8);
            il.Emit(OpCodes.Ldc_I4, group * shape.Bits / LaneBits);
            il.Emit(OpCodes.Shl);
            il.Emit(OpCodes.Or);
        }
    }

    public int Offset(int slot, int group = 0) => ((slot * shape.Groups) + group) * shape.Bytes;

    private Vec Immediate(int value) => new(this, _ => il.Emit(OpCodes.Ldc_I4, value));

    private Vec Literal(ulong[] lanes)
    {
        int offset = Literals.Count * shape.Bytes;
        Literals.Add(lanes);
        return new Vec(this, _ =>
        {
            Address(OpCodes.Ldarg_1, offset);
            il.Emit(OpCodes.Ldobj, realVector);
        });
    }

    private void Address(OpCode pointer, int offset)
    {
        il.Emit(pointer);
        il.Emit(OpCodes.Ldc_I4, offset);
        il.Emit(OpCodes.Add);
    }

    private Vec Call(MethodInfo method, params Vec[] arguments) => new(this, group =>
        {
            foreach (Vec argument in arguments)
            {
                argument.Emit(group);
            }

            il.Emit(OpCodes.Call, method);
        });

    private MethodInfo Find(string name, Type element, Type vector, int vectorArguments)
    {
        if (!found.TryGetValue((name, element), out MethodInfo? method))
        {
            found[(name, element)] = method = operations[name]
                .Select(candidate =>
                    candidate.IsGenericMethodDefinition ? candidate.MakeGenericMethod(element) : candidate
                )
                .First(candidate =>
                    candidate.GetParameters().Count(parameter => parameter.ParameterType == vector) == vectorArguments
                );
        }

        return method;
    }
}
