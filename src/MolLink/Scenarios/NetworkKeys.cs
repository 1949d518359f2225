namespace MolLink;

/// <summary>The keys of a user's receiver. A fault that carries one is given its line.</summary>
internal static class NetworkKeys
{
    public const string Input = "receiver.input",
        Output = "receiver.output",
        OutputScale = "receiver.output_scale",
        Sbml = "receiver.sbml";
    public const string Amounts = "receiver.amounts",
        ScaleToVoxel = "receiver.scale_to_voxel";
    public const string Reactions = "reactions",
        Constants = "constants",
        Parameters = "parameters",
        Initial = "initial",
        Report = "report";

    /// <summary>The tables whose keys are the user's own names.</summary>
    public static IReadOnlyList<string> Tables { get; } = [Reactions, Constants, Parameters, Initial, Report];

    public static string Reaction(string equation) => $"{Reactions}.{equation}";

    public static string Constant(string name) => $"{Constants}.{name}";

    public static string Parameter(string id) => $"{Parameters}.{id}";

    public static string Start(string species) => $"{Initial}.{species}";

    public static string Sum(string name) => $"{Report}.{name}";
}
