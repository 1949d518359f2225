using MolLink.Chemistry;

namespace MolLink.Simulation;

internal enum SwitchKind
{
    /// <summary>The sign of the difference of the two sides of a relation.</summary>
    Relation,

    /// <summary>The sign that picks a branch of min, max or abs. The law bends there, but does not jump.</summary>
    Bend,

    Floor,
}

/// <summary>
/// A part of a law or trigger that moves in steps. Its setting has a place among the values, and holds still until its
/// argument is found to leave a range. So every step of the solver sees smooth equations.
/// </summary>
internal sealed class Switch(SwitchKind kind, Watch argument, int place)
{
    public SwitchKind Kind => kind;

    public Watch Argument => argument;

    public int Place => place;

    /// <summary>The one amount that moves its argument, if there is just one and time does not.</summary>
    public int? Driver { get; init; }

    /// <summary>What a message calls a trigger that jumps with it; null if there is none.</summary>
    public string? Trigger { get; set; }

    public CrossingTimes Crossings { get; } = new();

    /// <summary>The arguments for which the setting holds.</summary>
    public Interval Range { get; private set; }

    /// <summary>The argument when it was last looked at. If it differs at the same time, it has jumped.</summary>
    public double Seen { get; set; }

    /// <summary>The setting that the argument gives.</summary>
    public double SettingFor(double value)
    {
        if (kind == SwitchKind.Floor)
        {
            return Math.Floor(value);
        }

        return double.IsNaN(value) ? value : Math.Sign(value);
    }

    /// <summary>The nearest argument at which the setting changes.</summary>
    public double EdgeNear(double value) => kind == SwitchKind.Floor ? Math.Round(value) : 0;

    /// <summary>The setting just above or below an edge.</summary>
    public double Beside(double edge, int direction) =>
        kind == SwitchKind.Floor ? edge + Math.Min(direction, 0) : direction;

    /// <summary>The range takes in <see cref="Seen"/>, which at an edge may lie just on the other side.</summary>
    public void Set(double[] values, double setting)
    {
        values[place] = setting;
        (double low, double high) = (kind, setting) switch
        {
            (SwitchKind.Floor, _) => (setting, setting + 1),
            (_, > 0) => (0, double.PositiveInfinity),
            (_, < 0) => (double.NegativeInfinity, 0),
            _ => (setting, setting),
        };
        Range = new(Math.Min(low, Seen), Math.Max(high, Seen));
    }
}
