namespace MolLink;

/// <summary>The largest inputs that are accepted. docs/limits.md states them.</summary>
internal static class Limits
{
    public const long Voxels = 8_000_000;
    public const int Symbols = 64;
    public const int Interferers = 64,
        InterfererSymbols = 64;
    public const int Obstacles = 1_000,
        MeasuredRows = 1_000_000;

    /// <summary>Symbols × symbols × output times.</summary>
    public const int ConfusionCells = 1_000_000;

    /// <summary>Symbols × the interferers' combinations of symbols, each of which the exact detector filters.</summary>
    public const int Hypotheses = 64;

    public const int OutputTimes = 100_001;

    /// <summary>Counts are held in doubles, which step by one up to 9e15.</summary>
    public const double Molecules = 1e15;

    public const double Rate = 1e15;
    public const double Seconds = 1e15;
    public const double ArrivalsPerTrial = 1e8;
    public const double EventsPerTrial = 1e12;
    public const long Trials = 1_000_000_000_000;
    public const int Threads = 1024;
    public const int ListedEvents = 2_000_000;

    /// <summary>
    /// Symbols in one stream; the latest of them that exact keeps every combination of, and those combinations.
    /// </summary>
    public const int StreamSymbols = 100_000,
        StreamMemory = 12,
        Survivors = 4096;

    /// <summary>Symbols in a stream that is tuned for rare errors. A fit keeps every slot of every trial.</summary>
    public const int TunedSlots = 256;

    /// <summary>A search for a better circuit.</summary>
    public const int FreeConstants = 200,
        OtherTransmitters = 16,
        Generations = 100_000;

    /// <summary>A receiver of the user's own.</summary>
    public const int ReceiverReactions = 2_000,
        ReceiverSpecies = 1_000,
        ReactionOrder = 10,
        Stoichiometry = 1_000,
        NameLength = 80,
        EquationLength = 500;

    /// <summary>A CSV file that is read. The longest event list fits.</summary>
    public const int CsvBytes = 250_000_000,
        CsvCells = 25_000_000,
        CsvColumns = 10_000;

    /// <summary>An SBML file, and the depth of its elements and of a formula.</summary>
    public const int SbmlBytes = 50_000_000,
        SbmlNesting = 400;

    /// <summary>Terms of one formula and of a whole model, with functions and rules written out.</summary>
    public const int FormulaTerms = 100_000,
        ModelTerms = 5_000_000;

    /// <summary>
    /// The slots of an exported stream, and the pieces of its arrival rate. The longest still reads back.
    /// </summary>
    public const int ExportedSlots = 1_000,
        ExportedPieces = 3_000;

    /// <summary>A model's quantities × output times, times the traces if there are any.</summary>
    public const int ModelValues = 10_000_000;

    /// <summary>Values kept for sample traces: traces × output times.</summary>
    public const int TraceValues = 2_000_000;

    /// <summary>Steps of the channel's solver, and those steps times the voxels.</summary>
    public const int ChannelSteps = 20_000_000;
    public const double ChannelWork = 1e10;

    /// <summary>Of the deterministic solver: equations, and steps between two output times.</summary>
    public const int RateEquations = 2_000,
        SolverSteps = 2_000_000;

    public const int Shards = 1_000_000,
        SlurmShards = 10_000;
    public const long SavedRunBytes = 1_000_000_000;

    /// <summary>Jumps of X* that one trial keeps for a filter.</summary>
    public const int PathJumps = 20_000_000;

    /// <summary>States in the exact filter's window, and its updates of a state between two jumps.</summary>
    public const int FilterStates = 2_000_000;
    public const double FilterWork = 1e12;

    /// <summary>In one trial of the rdme method, which lists its arrivals.</summary>
    public const double WalkedMolecules = 1e7,
        WalkedHops = 1e10;
}
