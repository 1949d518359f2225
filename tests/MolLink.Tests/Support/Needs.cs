using System.Reflection;
using Xunit.v3;

namespace MolLink.Tests.Support;

/// <summary>
/// Marks a test that needs something from outside the checkout, and skips it where that is missing.
/// The skip comes before the test starts, because Assert.All and its like turn a skip into a failure.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
internal abstract class NeedsAttribute : BeforeAfterTestAttribute, ITraitAttribute
{
    // .ci/run selects tests by this trait.
    private const string Trait = "Needs";

    protected abstract bool IsPresent { get; }

    protected abstract string What { get; }

    /// <summary>Fails an unmarked test even where the thing is present, so that its author knows first.</summary>
    public static void AssertMarked(string attribute)
    {
        bool isMarked = TestContext.Current.Test?.Traits.ContainsKey(Trait) == true;
        Assert.True(isMarked, $"Mark this test with {attribute}, so that it skips in a fresh clone.");
    }

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Trait, "outside")];

    public override void Before(MethodInfo methodUnderTest, IXunitTest test) =>
        Assert.SkipUnless(IsPresent, $"Needs {What}.");
}

/// <summary>A file or folder of <c>../shared</c>.</summary>
internal sealed class NeedsSharedAttribute(string path) : NeedsAttribute
{
    protected override bool IsPresent => Path.Exists(Path.Combine(Outside.SharedFolder, path));

    protected override string What => $"../shared/{path} beside the checkout";
}

internal sealed class NeedsPythonAttribute(string module) : NeedsAttribute
{
    protected override bool IsPresent => Python.InterpreterWith(module) is not null;

    protected override string What => $"python3 on the PATH, with the module {module}";
}

internal sealed class NeedsChromiumAttribute : NeedsAttribute
{
    protected override bool IsPresent => Outside.Programs("chromium").Any();

    protected override string What => "chromium on the PATH";
}

/// <summary>A check that takes up to a minute by itself, of code that quicker tests cover too.</summary>
internal sealed class NeedsTimeAttribute : NeedsAttribute
{
    protected override bool IsPresent => Environment.GetEnvironmentVariable("MOLLINK_TEST_LONG") == "1";

    protected override string What => "time: set MOLLINK_TEST_LONG=1, as .ci/run does";
}

internal sealed class NeedsSlurmAttribute : NeedsAttribute
{
    /// <summary>The slurm.conf of the tests' own node.</summary>
    public static string? Configuration => Environment.GetEnvironmentVariable("MOLLINK_TEST_SLURM_CONF");

    protected override bool IsPresent => File.Exists(Configuration);

    protected override string What => "a Slurm node: see .ci/slurm-node";
}
