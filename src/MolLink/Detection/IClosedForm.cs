namespace MolLink.Detection;

/// <summary>A detector whose error rate needs no trials.</summary>
internal interface IClosedForm
{
    KnownErrors ErrorsAt(double time);
}

/// <summary>Error rates from a formula.</summary>
/// <param name="Bits">The bit error rate.</param>
/// <param name="Symbols">The symbol error rate.</param>
/// <param name="Thresholds">On the detector's value, if it has any.</param>
/// <param name="Confusion">By the symbol sent, then the symbol decided.</param>
internal sealed record KnownErrors(double Bits, double Symbols, double[] Thresholds, double[] Confusion);
