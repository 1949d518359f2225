namespace MolLink.Units;

/// <summary>Powers of the base units: s, µm, nM and molecules.</summary>
internal readonly record struct Dimension(int Time = 0, int Length = 0, int Concentration = 0, int Count = 0)
{
    public static Dimension None => default;

    public static Dimension Seconds => new(Time: 1);

    public static Dimension Micrometres => new(Length: 1);

    public static Dimension Nanomolar => new(Concentration: 1);

    public static Dimension Molecules => new(Count: 1);

    public static Dimension MoleculesPerSecond => new(Time: -1, Count: 1);

    public static Dimension Speed => new(Time: -1, Length: 1);

    public static Dimension Diffusion => new(Time: -1, Length: 2);

    /// <summary>Of the constant of a mass-action reaction with this many reactants: nM^(1 - order) / s.</summary>
    public static Dimension RateConstant(int order) => new(Time: -1, Concentration: 1 - order);

    /// <summary>This dimension times a power of another.</summary>
    public Dimension Times(Dimension other, int power) =>
        new(
            Time + (power * other.Time),
            Length + (power * other.Length),
            Concentration + (power * other.Concentration),
            Count + (power * other.Count)
        );

    /// <summary>As <see cref="Quantity.TryParse"/> reads it, such as <c>um^2/s</c> or <c>/(nM s)</c>.</summary>
    public override string ToString()
    {
        List<string> above = [],
            below = [];
        Add("molecules", Count);
        Add("nM", Concentration);
        Add("um", Length);
        Add("s", Time);
        return string.Join(' ', above)
            + below.Count switch
            {
                0 => "",
                1 => "/" + below[0],
                _ => $"/({string.Join(' ', below)})",
            };

        void Add(string unit, int power)
        {
            if (power != 0)
            {
                (power > 0 ? above : below).Add(
                    Math.Abs(power) == 1 ? unit : FormattableString.Invariant($"{unit}^{Math.Abs(power)}")
                );
            }
        }
    }
}
