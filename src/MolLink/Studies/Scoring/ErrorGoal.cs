namespace MolLink.Studies;

/// <summary>When a run that waits for a number of errors may stop.</summary>
internal static class ErrorGoal
{
    // From here on a threshold is chosen well enough, and more training would only cost time.
    private const long MostExtraTraining = 100;

    /// <summary>How near the run is to its end, which is at 1.</summary>
    public static double Share(Score[] scores, long wanted) => scores.Min(score => Share(score, wanted));

    /// <summary>Whether the scored trials have their errors. The first release stopped on that alone.</summary>
    public static bool IsCounted(Score[] scores, long wanted) => scores.All(score => score.FewestErrors >= wanted);

    // A threshold that is chosen on few errors jumps about, and the count of errors jumps with it. To stop on that
    // count alone is to stop when the threshold is poor. The training errors at the best threshold never jump.
    private static double Share(Score score, long wanted)
    {
        double scored = (double)score.FewestErrors / wanted;
        long wantedInTraining = wanted + Math.Min(wanted, MostExtraTraining);
        return score.Trains ? Math.Min(scored, (double)score.FewestTrainingErrors / wantedInTraining) : scored;
    }
}
