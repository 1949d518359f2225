using System.Collections.Concurrent;
using System.Reflection.Emit;

namespace MolLink.Simulation.Wide;

/// <summary>Vector code compiled at run time, with the constants that it reads.</summary>
internal sealed class Kernel
{
    // An optimiser meets many orders of the same reactions; this bounds the code kept for them.
    private const int MostCached = 256;

    private static readonly ConcurrentDictionary<(string, KernelShape), Lazy<Kernel>> Cache = new();

    private readonly Func<nint, nint, ulong> run;
    private readonly AlignedMemory literals;

    /// <param name="shape">The vectors to use.</param>
    /// <param name="singlePrecision">Whether lanes have 32 bits.</param>
    /// <param name="write">Writes the body, and gives the mask that <see cref="Run"/> returns.</param>
    public Kernel(KernelShape shape, bool singlePrecision, Func<ILGenerator, VectorEmitter, Vec> write)
    {
        var method = new DynamicMethod("Kernel", typeof(ulong), [typeof(nint), typeof(nint)], typeof(Kernel).Module)
        {
            InitLocals = false,
        };
        ILGenerator il = method.GetILGenerator();
        var code = new VectorEmitter(il, shape, singlePrecision);
        code.PushMask(write(il, code));
        il.Emit(OpCodes.Ret);
        run = method.CreateDelegate<Func<nint, nint, ulong>>();

        literals = new AlignedMemory(code.Literals.Count * shape.Bytes);
        foreach ((int index, ulong[] literal) in code.Literals.Index())
        {
            for (int lane = 0; lane < literal.Length; lane++)
            {
                if (singlePrecision)
                {
                    literals.As<uint>()[(index * literal.Length) + lane] = (uint)literal[lane];
                }
                else
                {
                    literals.As<ulong>()[(index * literal.Length) + lane] = literal[lane];
                }
            }
        }
    }

    /// <summary>
    /// The kernel that takes <see cref="KernelLayout.StepsPerCall"/> steps and tells which lanes fired in the last.
    /// </summary>
    public static Kernel For(KernelLayout layout, string signature, KernelShape shape)
    {
        if (Cache.Count > MostCached)
        {
            Cache.Clear();
        }

        return Cache
            .GetOrAdd((signature, shape), _ =>
                new(() => new Kernel(shape, layout.SinglePrecision, (il, code) => WriteSteps(il, code, layout)))
            )
            .Value;
    }

    public ulong Run(AlignedMemory slots)
    {
        ulong mask = run(slots.Address, literals.Address);
        GC.KeepAlive(slots);
        GC.KeepAlive(this);
        return mask;
    }

    private static Vec WriteSteps(ILGenerator il, VectorEmitter code, KernelLayout layout)
    {
        // The place in the journal doubles as the loop's counter.
        LocalBuilder advance = il.DeclareLocal(typeof(nint));
        Label step = il.DefineLabel();
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Stloc, advance);
        il.MarkLabel(step);
        Vec fired = new KernelStep(code, layout).Write(advance);
        il.Emit(OpCodes.Ldloc, advance);
        il.Emit(OpCodes.Ldc_I4, code.Offset(3));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, advance);
        il.Emit(OpCodes.Ldc_I4, code.Offset(3 * KernelLayout.StepsPerCall));
        il.Emit(OpCodes.Blt, step);
        return fired;
    }
}
