using System.Xml.Linq;
using MolLink.Chemistry;
using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>What names, the time and rateOf stand for in a formula. Each is given the element to blame.</summary>
internal sealed record MathScope(
    Func<string, XElement, Formula> Value,
    Formula Time,
    Func<string, XElement, Formula> RateOf
);

/// <summary>
/// Turns the MathML of one model into formulas, with its functions written out, within the limits on size and depth.
/// </summary>
internal sealed class MathReader(IReadOnlyDictionary<string, XElement> functions)
{
    // The value that SBML Level 3 fixes for its csymbol.
    private const double SbmlAvogadro = 6.02214179e23;

    private readonly Dictionary<Formula, (long Size, int Depth)> measured = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> calling = [];
    private long steps,
        written;
    private int depth;

    public Formula Read(XElement math, MathScope scope)
    {
        Formula formula = Node(math, scope);
        written += Measure(formula).Size;
        return written <= Limits.ModelTerms ? formula : throw TooLarge(math);
    }

    private static ScenarioException TooLarge(XElement at) =>
        at.Fault(
            "with functions and rules written out, "
                + Invariant($"the model's formulas pass the limit of {Limits.ModelTerms:N0} terms")
        );

    private static ScenarioException TooDeep(XElement at) =>
        at.Fault(
            "with functions and rules written out, "
                + Invariant($"this formula is nested deeper than the limit of {Limits.SbmlNesting}")
        );

    private static XElement[] Children(XElement node) =>
        [
            .. node.Elements()
                .Where(child =>
                    child.Name.Namespace == node.Name.Namespace
                    && child.Name.LocalName is not ("annotation" or "annotation-xml")
                ),
        ];

    private static string Symbol(XElement csymbol) => csymbol.Required("definitionURL").Split('/')[^1];

    private static double Number(XElement cn)
    {
        List<string> parts = [""];
        foreach (XNode node in cn.Nodes())
        {
            if (node is XText text)
            {
                parts[^1] += text.Value.Trim();
            }
            else
            {
                parts.Add("");
            }
        }

        return (cn.Text("type") ?? "real", parts) switch
        {
            _ when cn.Number("base") is not (null or 10) => throw cn.Fault("a number must be in base 10"),
            ("real" or "integer" or "double", [var whole]) => cn.ToNumber(whole),
            ("e-notation", [var mantissa, var exponent]) => mantissa.Contains('e', StringComparison.OrdinalIgnoreCase)
                ? cn.ToNumber(mantissa) * Math.Pow(10, cn.ToNumber(exponent))
                : cn.ToNumber($"{mantissa}e{exponent}"),
            ("rational", [var above, var below]) => cn.ToNumber(above) / cn.ToNumber(below),
            _ => throw cn.Fault(
                "expected a number of type real or integer, or of type e-notation or rational with one <sep/>"
            ),
        };
    }

    private Formula Node(XElement node, MathScope scope)
    {
        if (++steps > Limits.ModelTerms || ++depth > Limits.SbmlNesting)
        {
            throw steps > Limits.ModelTerms ? TooLarge(node) : TooDeep(node);
        }

        Formula formula = node.Name.LocalName switch
        {
            "math" or "semantics" or "degree" or "logbase" or "otherwise" => Children(node) is [var only]
                ? Node(only, scope)
                : throw node.Fault($"<{node.Name.LocalName}> must hold one formula"),
            "cn" => Number(node),
            "ci" => scope.Value(node.Value.Trim(), node),
            "csymbol" when Symbol(node) == "time" => scope.Time,
            "csymbol" when Symbol(node) == "avogadro" => SbmlAvogadro,
            "true" => 1,
            "false" => 0,
            "pi" => Math.PI,
            "exponentiale" => Math.E,
            "infinity" => double.PositiveInfinity,
            "notanumber" => double.NaN,
            "piecewise" => Piecewise(node, scope),
            "apply" => Apply(node, scope),
            var other => throw node.Fault($"<{Spelling.Excerpt(other)}> is not a value in SBML's MathML"),
        };
        depth--;
        return Checked(formula, node);
    }

    public Formula Checked(Formula formula, XElement node) =>
        Measure(formula) switch
        {
            { Size: > Limits.FormulaTerms } => throw node.Fault(
                "with functions and rules written out, "
                    + Invariant($"this formula passes the limit of {Limits.FormulaTerms:N0} terms")
            ),
            { Depth: > Limits.SbmlNesting } => throw TooDeep(node),
            _ => formula,
        };

    // Parts are shared, so a formula can be far larger than the work of building it.
    private (long Size, int Depth) Measure(Formula formula)
    {
        Formula[] parts = formula switch
        {
            Formula.Unary unary => [unary.Argument],
            Formula.Binary binary => [binary.Left, binary.Right],
            Formula.Choice choice => [choice.Condition, choice.Then, choice.Otherwise],
            _ => [],
        };
        if (parts.Length == 0)
        {
            return (1, 1);
        }

        if (!measured.TryGetValue(formula, out (long Size, int Depth) known))
        {
            (long Size, int Depth)[] inner = Array.ConvertAll(parts, Measure);
            measured[formula] = known = (1 + inner.Sum(part => part.Size), 1 + inner.Max(part => part.Depth));
        }

        return known;
    }

    private Formula Piecewise(XElement node, MathScope scope)
    {
        XElement[] pieces = Children(node);
        bool hasOtherwise = pieces is [.., { Name.LocalName: "otherwise" }];
        Formula rest = hasOtherwise ? Node(pieces[^1], scope) : double.NaN;
        foreach (XElement piece in pieces.SkipLast(hasOtherwise ? 1 : 0).Reverse())
        {
            if (piece.Name.LocalName != "piece" || Children(piece) is not [var value, var condition])
            {
                throw piece.Fault(
                    "<piecewise> holds pieces, each with a value and a condition, and then at most one <otherwise>"
                );
            }

            rest = Checked(Formula.If(Node(condition, scope), Node(value, scope), rest), piece);
        }

        return rest;
    }

    private Formula Apply(XElement node, MathScope scope)
    {
        if (Children(node) is not [var head, .. var rest])
        {
            throw node.Fault("<apply> is empty");
        }

        string name = head.Name.LocalName;
        if (name == "csymbol")
        {
            return (Symbol(head), rest) switch
            {
                ("rateOf", [{ Name.LocalName: "ci" } target]) => scope.RateOf(target.Value.Trim(), target),
                ("delay", [var value, var lag]) when Node(lag, scope) is Formula.Constant { Value: 0 } => Node(
                    value,
                    scope
                ),
                ("delay", _) => throw head.Fault(
                    "the delay function cannot be simulated; replace the delay by a chain of reactions"
                ),
                var (other, _) => throw head.Fault(
                    $"the csymbol \"{Spelling.Excerpt(other)}\" cannot be applied to these arguments"
                ),
            };
        }

        XElement? qualifier = Array.Find(rest, part =>
            (name, part.Name.LocalName) is ("root", "degree") or ("log", "logbase")
        );
        List<Formula> arguments = [];
        foreach (XElement part in rest.Where(part => part != qualifier))
        {
            arguments.Add(Node(part, scope));
        }

        if (name == "ci")
        {
            return Call(head, arguments, scope);
        }

        return MathOperators.Apply(name, [.. arguments], qualifier is null ? null : Node(qualifier, scope))
            ?? throw head.Fault(
                Invariant($"SBML's MathML has no operator <{Spelling.Excerpt(name)}> of {arguments.Count} argument(s)")
            );
    }

    private Formula Call(XElement head, List<Formula> arguments, MathScope scope)
    {
        string id = head.Value.Trim();
        XElement definition = functions.GetValueOrDefault(id)
            ?? throw head.Fault($"the function \"{Spelling.Excerpt(id)}\" is not defined");
        if (
            definition.MathOf()?.Descendants().FirstOrDefault(part => part.Name.LocalName == "lambda") is not { } lambda
            || Children(lambda) is not [.. var variables, var body]
        )
        {
            throw definition.Fault($"the function {id} has no <lambda> with a body");
        }

        // Such a function's body is a stand-in, usually the mean.
        if (
            definition
                .Child("annotation")
                ?.Elements()
                .Any(note => note.Name.NamespaceName == "http://sbml.org/annotations/distribution") == true
        )
        {
            throw head.Fault(
                $"the function {id} draws from a distribution, which is not supported; put a fixed value in its place"
            );
        }

        if (variables.Length != arguments.Count || !calling.Add(id))
        {
            throw head.Fault(
                variables.Length == arguments.Count
                    ? $"the function {id} calls itself"
                    : Invariant(
                        $"the function {id} takes {variables.Length} argument(s), and is given {arguments.Count}"
                    )
            );
        }

        List<string> names = [.. variables.Select(variable => variable.Value.Trim())];
        Formula Argument(string name, XElement at) =>
            names.IndexOf(name) is >= 0 and var index
                ? arguments[index]
                : throw at.Fault($"\"{Spelling.Excerpt(name)}\" is not an argument of the function {id}");
        Formula value = Node(
            body,
            new MathScope(Argument, scope.Time, (_, at) =>
                throw at.Fault(
                    "rateOf is not supported inside a function; use it in the formula that calls the function"
                )
            )
        );
        calling.Remove(id);
        return value;
    }
}
