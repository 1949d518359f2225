using static MolLink.Tests.Sbml.Models;

namespace MolLink.Tests.Sbml;

public class MathTests
{
    [Theory]
    [InlineData("<cn~type='e-notation'>1.5<sep/>-3</cn>", 0.0015)]
    [InlineData("<cn~type='rational'>3<sep/>4</cn>", 0.75)]
    [InlineData("(plus (plus) (times) (minus 3) A)", 48)]
    [InlineData("(root 16)", 4)]
    [InlineData("(root <degree> 3 </degree> -8)", -2)]
    [InlineData("(floor (log 1000))", 3)]
    [InlineData("(log <logbase> 2 </logbase> 32)", 5)]
    [InlineData("(quotient -7 2)", -3)]
    [InlineData("(rem -7 2)", -1)]
    [InlineData("(max 1 A 3)", 50)]
    [InlineData("(lt 1 2 2)", 0)]
    [InlineData("(geq 3 2 2)", 1)]
    [InlineData("(xor <true/> <true/> <true/>)", 1)]
    [InlineData("(implies <true/> <false/>)", 0)]
    [InlineData("(sec (divide <pi/> 3))", 2)]
    [InlineData("(arccoth (coth 0.7))", 0.7)]
    [InlineData("(factorial 5)", 120)]
    [InlineData(
        "<piecewise><piece> 1 (gt A 60) </piece><piece> 2 (gt A 40) </piece><otherwise> 3 </otherwise></piecewise>",
        2
    )]
    [InlineData("<semantics> (rateOf k) <annotation>x</annotation></semantics>", 0)]
    public void A_formula_has_its_value(string formula, double expected) =>
        Assert.Equal(expected, Value(formula), 1e-12);

    [Fact]
    public void Random_arithmetic_agrees_with_its_direct_value()
    {
        var random = new Random(1);
        (string Text, double Value) Draw(int depth)
        {
            if (depth == 0)
            {
                return new[] { ("A", 50), ("k", 0.5), ("V", 2), ("-3", -3.0), ("1", 1), ("0", 0) }[random.Next(6)];
            }

            var (a, b, c) = (Draw(depth - 1), Draw(random.Next(depth)), Draw(random.Next(depth)));
            return random.Next(6) switch
            {
                0 => ($"(plus {a.Text} {b.Text} {c.Text})", a.Value + b.Value + c.Value),
                1 => ($"(times {a.Text} {b.Text})", a.Value * b.Value),
                2 => ($"(@f {a.Text} {b.Text})", b.Value - a.Value),
                3 => ($"(minus {a.Text})", -a.Value),
                4 => ($"(min {a.Text} {b.Text} {c.Text})", double.Min(a.Value, double.Min(b.Value, c.Value))),
                _ => (
                    $"<piecewise><piece> {a.Text} (gt {b.Text} {c.Text}) </piece><otherwise> k "
                        + "</otherwise></piecewise>",
                    b.Value > c.Value ? a.Value : 0.5
                ),
            };
        }

        Assert.All(Enumerable.Range(0, 300).Select(_ => Draw(4)), drawn =>
            Assert.Equal(drawn.Value, Value(drawn.Text, Function("f", "(minus y x)")), 1e-9)
        );
    }

    [Fact]
    public void Any_MathML_gives_a_value_or_an_error_with_its_line()
    {
        var random = new Random(2);
        string[] tags =
        [
            "apply",
            "apply",
            "apply",
            "cn",
            "cn type='rational'",
            "cn type='e-notation'",
            "ci",
            "csymbol",
            "csymbol definitionURL='x/delay'",
            "csymbol definitionURL='rateOf'",
            "piecewise",
            "piece",
            "otherwise",
            "lambda",
            "bvar",
            "degree",
            "semantics",
        ];
        string[] leaves =
        [
            "<plus/>",
            "<root/>",
            "<log/>",
            "<minus/>",
            "<eq/>",
            "<max/>",
            "<sep/>",
            "<pi/>",
            "<cn>2</cn>",
            "<ci>A</ci>",
            "<ci>f</ci>",
            "<ci>p</ci>",
            "1e999",
            "k",
            "&",
            "∞",
            "",
        ];
        string Draw(int depth) =>
            depth == 0 || random.Next(3) == 0
                ? leaves[random.Next(leaves.Length)]
                : Wrap(tags[random.Next(tags.Length)], depth);
        string Wrap(string tag, int depth) =>
            $"<{tag.Replace(' ', '~')}>{string.Concat(Enumerable.Range(0, random.Next(4)).Select(_ => Draw(depth - 1)))}</{tag.Split(' ')[0]}>";
        Exception?[] faults =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(_ =>
                    Record.Exception(() => Value(Wrap(tags[random.Next(tags.Length)], 3), Function("f", "x")))
                ),
        ];
        Assert.All(faults.OfType<Exception>(), fault =>
            Assert.Matches(@"^m\.xml:\d+: \S", Assert.IsType<ScenarioException>(fault).Message)
        );
        Assert.Contains(null, faults);
    }

    [Theory]
    [InlineData("(@f{0} (@f{0} x y) y)")]
    [InlineData("(@f{0} (plus x x) y)")]
    public void Functions_that_double_are_refused(string body)
    {
        string functions =
            Function("f0", "(plus x y)")
            + string.Concat(
                Enumerable
                    .Range(0, 60)
                    .Select(i => Function($"f{i + 1}", body.Replace("{0}", $"{i}", StringComparison.Ordinal)))
            );
        Assert.Contains(
            "limit",
            Assert.Throws<ScenarioException>(() => Value("(@f60 A A)", functions)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Depth_is_limited_and_width_is_not()
    {
        static string Nested(int depth) =>
            string.Concat(Enumerable.Repeat("(plus 1 ", depth)) + "A" + new string(')', depth);
        string chain = Rules([
            .. Enumerable.Range(0, 5000).Select(i => Setter("assignmentRule", $"p{i}", i == 4999 ? "A" : $"p{i + 1}")),
        ]);
        Assert.Equal(440, Value(Nested(390)));
        Assert.Equal(500_000, Value($"(plus {string.Join(' ', Enumerable.Repeat("A", 10_000))})"));
        Assert.Contains(
            "limit of 400",
            Assert.Throws<ScenarioException>(() => Value(Nested(50_000))).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "limit of 400",
            Assert
                .Throws<ScenarioException>(() =>
                    Read(
                        Model(
                            chain,
                            parameters: string.Concat(Enumerable.Range(0, 5000).Select(i => $"<parameter id='p{i}'/>"))
                        )
                    )
                )
                .Message,
            StringComparison.Ordinal
        );
    }

    private static double Value(string formula, string functions = "") =>
        Read(Model(functions + Rules(Setter("assignmentRule", "p", formula)), parameters: "<parameter id='p'/>"))
            .Start("p");
}
