namespace MolLink.Simulation;

/// <summary>
/// The oscillation that a slide through a lag leaves out. A trigger may fire in each of its cycles, and the slide
/// would lose those events.
/// </summary>
internal sealed class Ripple
{
    private readonly NetworkRates rates;
    private readonly Slide slide;
    private readonly Sensitivity sensitivity = new();

    // How far each value may be from where the slide has it, and how far that may move its rate.
    private readonly double[] sizes,
        rateSizes;

    /// <param name="rates">With the slide among its slides.</param>
    /// <param name="slide">Just begun.</param>
    /// <param name="cycle">The time of one oscillation.</param>
    /// <param name="memory">For how long a ripple in a rate can add up in a value.</param>
    /// <param name="values">At the start of the slide.</param>
    /// <param name="time">Now.</param>
    public Ripple(NetworkRates rates, Slide slide, double cycle, double memory, double[] values, double time)
    {
        (this.rates, this.slide, rateSizes) = (rates, slide, new double[rates.Size]);

        // Twice the swing of a triangular wave, since the slide starts from one of its tips.
        (double[] near, double[] far) = rates.Sides(slide, time, values);
        sizes = [.. near.Zip(far, (one, other) => cycle / 2 * Math.Abs(one - other))];

        // It spreads to the values that read those, and so on.
        double[] direct = [.. sizes];
        for (bool hasSpread = true; hasSpread; )
        {
            MeasureRates(values, time);
            hasSpread = Enumerable.Range(0, rates.Size).Any(place => sizes[place] == 0 && rateSizes[place] > 0);
            for (int place = 0; place < rates.Size; place++)
            {
                sizes[place] = sizes[place] > direct[place] ? sizes[place] : direct[place] + Gathered(place);
            }
        }

        // A value that decays faster than that gathers less.
        double Gathered(int place) => rateSizes[place] * Math.Min(memory, 1 / Damping(place, values, time));
    }

    /// <summary>Whether it could take a switch to and fro over an edge that the slide passes once or never.</summary>
    public bool MayToggle(Switch one, double[] values, double time)
    {
        double value = one.Argument.Formula.Evaluate(values, time);
        sensitivity.Measure(one.Argument.Formula, values, time);
        if (!(Math.Abs(value - one.EdgeNear(value)) < sensitivity.Spread(sizes)))
        {
            return false;
        }

        // An argument that never turns back, such as the total that a heater has used, crosses just once.
        MeasureRates(values, time);
        (double[] near, double[] far) = rates.Sides(slide, time, values);
        sensitivity.Measure(one.Argument.Formula, values, time);
        (double first, double second) = (sensitivity.Drift(near), sensitivity.Drift(far));
        double wobble = sensitivity.Spread(rateSizes);
        return Math.Min(first, second) < wobble && Math.Max(first, second) > -wobble;
    }

    private double Damping(int place, double[] values, double time) =>
        Math.Max(
            0,
            -rates.Fluxes.Sum(flux =>
                flux.Changes.Where(change => change.Species == place)
                    .Sum(change => change.Count * sensitivity.Measure(flux.Law, values, time).SlopeAgainst(place))
            )
        );

    private void MeasureRates(double[] values, double time)
    {
        Array.Clear(rateSizes);
        foreach (Flux flux in rates.Fluxes)
        {
            double spread = Math.Max(Spread(flux, passage => passage.Near), Spread(flux, passage => passage.Far));
            foreach (var change in flux.Changes)
            {
                rateSizes[change.Species] += Math.Abs(change.Count) * spread;
            }
        }

        slide.Put(values, passage => passage.On);

        double Spread(Flux flux, Func<Passage, double> setting)
        {
            slide.Put(values, setting);
            return sensitivity.Measure(flux.Law, values, time).Spread(sizes);
        }
    }
}
