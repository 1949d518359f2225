namespace MolLink;

/// <summary>Hears of every <see cref="Stage"/>, on the threads that do the work, so it must be quick.</summary>
internal interface IStageListener
{
    void Began(Stage stage);

    void Advanced(Stage stage, double share);

    void Ended(Stage stage);
}
