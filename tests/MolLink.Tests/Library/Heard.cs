namespace MolLink.Tests.Library;

/// <summary>Hears of progress on the thread that reports it, where <see cref="Progress{T}"/> would post it.</summary>
internal sealed class Heard<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
