namespace MolLink.Simulation;

/// <summary>The rate of the Poisson arrivals at one input, as cubic pieces from time 0.</summary>
internal interface IInputRate
{
    /// <summary>The mean of the Poisson number that is there at time 0.</summary>
    double Present { get; }

    /// <summary>Where the piece that holds this time ends, and a rate that it never passes.</summary>
    (double End, double Ceiling) PieceAround(double time);

    /// <summary>The rate over a span within one piece, in powers 0 to 3 of the share of that span gone by.</summary>
    double[] Powers(double from, double until);
}
