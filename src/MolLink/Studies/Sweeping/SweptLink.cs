using MolLink.Formats.Toml;

namespace MolLink;

/// <summary>The link at one point of a <see cref="LinkSweep"/>.</summary>
public sealed class SweptLink
{
    private readonly SweepPoint point;

    internal SweptLink(SweepPoint point, Link link)
    {
        this.point = point;
        Values = point.Values.ToDictionary(value => value.Key, value => value.Text).AsReadOnly();
        Link = link;
    }

    /// <summary>The value of each swept key, such as <c>design.H_M0</c>, as it was written.</summary>
    public IReadOnlyDictionary<string, string> Values { get; }

    /// <summary>The link with those values.</summary>
    public Link Link { get; }

    /// <summary>Such as <c>design.H_M0=333nM, circuit.X_T=50</c>.</summary>
    public override string ToString() => string.Join(", ", point.Settings);
}
