using System.Xml.Linq;
using MolLink.Chemistry;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>
/// Writes a formula as MathML without a unit. A formula mixes truths and numbers, and MathML keeps them apart.
/// </summary>
/// <param name="count">A species as a number without a unit.</param>
internal sealed class FormulaText(Func<int, XElement> count)
{
    public XElement Value(Formula formula) =>
        formula switch
        {
            _ when IsTruth(formula) => Piecewise([(Number(1), Truth(formula))], Number(0)),
            Formula.Constant constant => Number(constant.Value),
            Formula.Count species => count(species.Species),
            Formula.Unary unary => Apply(unary.Function.ToString().ToLowerInvariant(), Value(unary.Argument)),
            Formula.Binary binary => Apply(NameOf(binary.Operation), Value(binary.Left), Value(binary.Right)),
            Formula.Choice choice => Piecewise(
                [(Value(choice.Then), Truth(choice.Condition))],
                Value(choice.Otherwise)
            ),
            _ => Apply("divide", Time, Number(1, Second)),
        };

    public XElement Truth(Formula formula) =>
        formula switch
        {
            _ when !IsTruth(formula) => Apply("neq", Value(formula), Number(0)),
            Formula.Binary { Operation: Arithmetic.And or Arithmetic.Or } both => Apply(
                NameOf(both.Operation),
                Truth(both.Left),
                Truth(both.Right)
            ),
            Formula.Binary comparison => Apply(
                NameOf(comparison.Operation),
                Value(comparison.Left),
                Value(comparison.Right)
            ),
            _ => Apply("not", Truth(((Formula.Unary)formula).Argument)),
        };

    private static bool IsTruth(Formula formula) =>
        formula
            is Formula.Unary { Function: Function.Not }
                or Formula.Binary
                {
                    Operation: Arithmetic.Less
                        or Arithmetic.LessOrEqual
                        or Arithmetic.Equal
                        or Arithmetic.And
                        or Arithmetic.Or
                };

    private static string NameOf(Arithmetic operation) =>
        operation switch
        {
            Arithmetic.Add => "plus",
            Arithmetic.Subtract => "minus",
            Arithmetic.Multiply => "times",
            Arithmetic.Less => "lt",
            Arithmetic.LessOrEqual => "leq",
            Arithmetic.Equal => "eq",
            _ => operation.ToString().ToLowerInvariant(),
        };
}
