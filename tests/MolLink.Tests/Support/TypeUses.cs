using System.Reflection;
using System.Reflection.Emit;

namespace MolLink.Tests.Support;

/// <summary>Reads from compiled code which types a type uses.</summary>
internal static class TypeUses
{
    public const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Static
        | BindingFlags.Instance;

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value, code => code.OperandType);

    /// <summary>In its bases, signatures and bodies, and in those of its lambdas and nested types.</summary>
    /// <returns>Outermost types only. The compiler leaves no trace of a constant's type.</returns>
    public static IEnumerable<Type> Of(Type type) => Mentioned(type).SelectMany(Parts).Select(Outermost).Distinct();

    private static IEnumerable<Type> Mentioned(Type type) =>
        [
            type.BaseType ?? type,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(InMethod),
            .. type.GetNestedTypes(Declared).SelectMany(Mentioned),
        ];

    private static IEnumerable<Type> InMethod(MethodBase method)
    {
        MethodBody? body = method.GetMethodBody();
        Type[] ofType = method.DeclaringType!.GetGenericArguments(),
            ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : [];
        return
        [
            (method as MethodInfo)?.ReturnType ?? typeof(void),
            .. method.GetParameters().Select(parameter => parameter.ParameterType),
            .. body?.LocalVariables.Select(local => local.LocalType) ?? [],
            .. Tokens(body?.GetILAsByteArray() ?? [])
                .SelectMany(token => Owners(method.Module.ResolveMember(token, ofType, ofMethod)!)),
        ];
    }

    private static Type[] Owners(MemberInfo member) =>
        member switch
        {
            Type type => [type],
            MethodInfo { IsGenericMethod: true } method => [method.DeclaringType!, .. method.GetGenericArguments()],
            _ => [member.DeclaringType!],
        };

    /// <summary>Of the types, methods and fields that a body names.</summary>
    private static IEnumerable<int> Tokens(byte[] code)
    {
        for (int at = 0; at < code.Length; )
        {
            bool isLong = code[at] == OpCodes.Prefix1.Value;
            OperandType operand = Operands[isLong ? (short)((code[at] << 8) | code[at + 1]) : code[at]];
            at += isLong ? 2 : 1;
            if (
                operand
                is OperandType.InlineType
                    or OperandType.InlineMethod
                    or OperandType.InlineField
                    or OperandType.InlineTok
            )
            {
                yield return BitConverter.ToInt32(code, at);
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }

    private static IEnumerable<Type> Parts(Type type)
    {
        if (type.HasElementType)
        {
            return Parts(type.GetElementType()!);
        }

        if (type.IsConstructedGenericType)
        {
            return type.GenericTypeArguments.SelectMany(Parts).Append(type.GetGenericTypeDefinition());
        }

        return type.IsGenericParameter ? [] : [type];
    }

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;
}
