using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>A network's rate equations. Their values are the amounts, a cutoff for each, and the switches.</summary>
internal sealed class NetworkRates
{
    private const int MostSweeps = 200;

    private readonly (int Place, Func<double, double> Rate)[] inputs;
    private readonly Sensitivity sensitivity = new();
    private readonly double[] nearSlopes,
        farSlopes;

    public NetworkRates(Network network, Flux[] fluxes, int switches, IReadOnlyList<Func<double, double>> inputRates)
    {
        Fluxes = fluxes;
        inputs = [.. inputRates.Select((rate, input) => (network.Inputs[input], rate))];
        (Size, Places) = (network.Species.Count, (2 * network.Species.Count) + switches);
        (nearSlopes, farSlopes) = (new double[Size], new double[Size]);
    }

    /// <summary>The number of amounts.</summary>
    public int Size { get; }

    /// <summary>The number of values.</summary>
    public int Places { get; }

    public Flux[] Fluxes { get; }

    public List<Slide> Slides { get; } = [];

    public void Slopes(double time, double[] values, double[] slopes)
    {
        Balance(time, values);
        MixedSlopes(time, values, slopes);
        foreach (Slide slide in Slides)
        {
            // Even rounding must not move it: a root of 1e-17 is far from 0.
            if (slide.Pinned is { } place)
            {
                slopes[place] = 0;
            }
        }
    }

    /// <summary>The rate at which an amount arrives from outside.</summary>
    public double Input(int place, double time)
    {
        foreach ((int input, Func<double, double> rate) in inputs)
        {
            if (input == place)
            {
                return rate(time);
            }
        }

        return 0;
    }

    /// <summary>Works out the speeds and the share of each slide. One slide's share can bear on another's.</summary>
    public void Balance(double time, double[] values)
    {
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double change = 0;
            foreach (Slide slide in Slides)
            {
                double before = slide.FarShare;
                Balance(slide, time, values);
                change = Math.Max(change, Math.Abs(slide.FarShare - before));
            }

            if (Slides.Count <= 1 || change < 1e-14)
            {
                return;
            }
        }
    }

    /// <summary>The rates on each side of a slide. They last until the next call.</summary>
    public (double[] Near, double[] Far) Sides(Slide slide, double time, double[] values)
    {
        Balance(slide, time, values);
        return (nearSlopes, farSlopes);
    }

    public void Linearise(double time, double[] values, Linearisation linear)
    {
        linear.Clear();
        Balance(time, values);
        foreach (Flux flux in Fluxes)
        {
            AddSlopes(flux, 1, 0, time, values, linear);
        }

        foreach (Slide slide in Slides)
        {
            HoldToEdge(slide, time, values, linear);
        }
    }

    private void Balance(Slide slide, double time, double[] values)
    {
        slide.FarShare = 0;
        MixedSlopes(time, values, nearSlopes);
        slide.FarShare = 1;
        MixedSlopes(time, values, farSlopes);
        sensitivity.Measure(slide.Edge, values, time);
        slide.NearSpeed = sensitivity.Drift(nearSlopes);
        slide.FarSpeed = sensitivity.Drift(farSlopes);
        double share = slide.NearSpeed / (slide.NearSpeed - slide.FarSpeed);
        slide.FarShare = double.IsFinite(share) ? share : 0;
    }

    private void MixedSlopes(double time, double[] values, double[] slopes)
    {
        Array.Clear(slopes);
        foreach (Flux flux in Fluxes)
        {
            double rate = Mixed(flux, 0, time, values);
            foreach (Term change in flux.Changes)
            {
                slopes[change.Species] += change.Count * rate;
            }
        }

        foreach ((int place, Func<double, double> rate) in inputs)
        {
            slopes[place] += rate(time);
        }
    }

    private int NextSlide(Flux flux, int from)
    {
        while (from < Slides.Count && !Slides[from].IsReadBy(flux))
        {
            from++;
        }

        return from;
    }

    private double Mixed(Flux flux, int firstSlide, double time, double[] values)
    {
        int index = NextSlide(flux, firstSlide);
        if (index == Slides.Count)
        {
            return flux.At(time, values);
        }

        Slide slide = Slides[index];
        slide.Put(values, passage => passage.Near);
        double near = Mixed(flux, index + 1, time, values);
        slide.Put(values, passage => passage.Far);
        double far = Mixed(flux, index + 1, time, values);
        slide.Put(values, passage => passage.On);
        return ((1 - slide.FarShare) * near) + (slide.FarShare * far);
    }

    private void AddSlopes(Flux flux, double share, int firstSlide, double time, double[] values, Linearisation linear)
    {
        int index = NextSlide(flux, firstSlide);
        if (index < Slides.Count)
        {
            Slide slide = Slides[index];
            slide.Put(values, passage => passage.Near);
            AddSlopes(flux, share * (1 - slide.FarShare), index + 1, time, values, linear);
            slide.Put(values, passage => passage.Far);
            AddSlopes(flux, share * slide.FarShare, index + 1, time, values, linear);
            slide.Put(values, passage => passage.On);
            return;
        }

        sensitivity.Measure(flux.Law, values, time);
        foreach (Term change in flux.Changes)
        {
            linear.Rounding[change.Species] += Math.Abs(change.Count) * sensitivity.Rounding;
            foreach ((int place, double slope) in sensitivity.Slopes.Where(entry => entry.Place < Size))
            {
                linear.Add(change.Species, place, share * change.Count * slope);
            }
        }
    }

    /// <summary>Adds the response of a slide's share, which undoes any push across its edge.</summary>
    private void HoldToEdge(Slide slide, double time, double[] values, Linearisation linear)
    {
        Balance(slide, time, values);
        double[] push = new double[Size];
        foreach ((int place, double slope) in sensitivity.Slopes.Where(entry => entry.Place < Size))
        {
            for (int column = 0; column < Size; column++)
            {
                push[column] += slope * linear[place, column];
            }
        }

        double grip = slide.FarSpeed - slide.NearSpeed;
        double pushRounding = sensitivity.Spread(linear.Rounding);
        for (int row = 0; row < Size && grip != 0; row++)
        {
            double response = (farSlopes[row] - nearSlopes[row]) / grip;
            linear.Rounding[row] += Math.Abs(response * pushRounding);
            for (int column = 0; column < Size; column++)
            {
                linear.Add(row, column, -response * push[column]);
            }
        }

        if (slide.Pinned is { } pinned)
        {
            linear.ClearRow(pinned);
        }
    }
}
