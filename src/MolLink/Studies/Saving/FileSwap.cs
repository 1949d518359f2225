using MolLink.Formats.Text;

namespace MolLink.Studies;

/// <summary>A file to be saved, and how to write it.</summary>
internal sealed record NewFile(string Name, Action<Stream> Write);

/// <summary>Replaces files of one folder so that, whatever fails, old ones never lie beside new ones.</summary>
/// <param name="folder">As messages name it. It is made if it is missing.</param>
/// <param name="move">Renames a file, over any that has the name.</param>
internal sealed class FileSwap(string folder, Action<string, string> move)
{
    private const string TurnFile = ".saving.lock";

    /// <summary>The first file is never missing: it is replaced in one step, while the others are aside.</summary>
    /// <exception cref="IOException">It names the file and the cause.</exception>
    public void Replace(IReadOnlyList<NewFile> files)
    {
        string full = Path.GetFullPath(PathOf("."));
        using PartialFiles partials = Saving(files[0], () =>
            new PartialFiles(Directory.CreateDirectory(full).FullName)
        );
        foreach (NewFile file in files)
        {
            Saving(file, () => Write(file, partials.PathFor(file.Name)));
        }

        // Two commands that save here at once must not interleave their files.
        using FileStream? turn =
            files.Count == 1 ? null : Saving(files[0], () => HeldFile.Open(() => PartialFiles.Lock(PathOf(TurnFile))));
        ReplaceFirst(files, partials);
        foreach (NewFile file in files.Skip(1))
        {
            Saving(file, () => move(partials.PathFor(file.Name), PathOf(file.Name)));
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private void Write(NewFile file, string partial)
    {
        if (Directory.Exists(PathOf(file.Name)))
        {
            throw new IOException("a folder has that name");
        }

        using FileStream stream = File.Create(partial);
        file.Write(stream);

        // A network file system reports a full disk only now.
        stream.Flush(flushToDisk: true);
    }

    private void ReplaceFirst(IReadOnlyList<NewFile> files, PartialFiles partials)
    {
        List<(string Aside, string Home)> moved = [];
        try
        {
            foreach (NewFile file in files.Skip(1).Where(file => File.Exists(PathOf(file.Name))))
            {
                string aside = partials.PathFor($"{file.Name}.old");
                Saving(file, () => move(PathOf(file.Name), aside));
                moved.Add((aside, PathOf(file.Name)));
            }

            Saving(files[0], () => move(partials.PathFor(files[0].Name), PathOf(files[0].Name)));
        }
        catch (IOException)
        {
            moved.ForEach(file => move(file.Aside, file.Home));
            throw;
        }
    }

    private void Saving(NewFile file, Action step) => Saving(file, () =>
        {
            step();
            return true;
        });

    private T Saving<T>(NewFile file, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ArgumentOutOfRangeException fault) when (fault.ParamName == "value")
        {
            // This is how .NET reports a limit on the size of files.
            throw Failure(file, "it is larger than a file may be here", fault);
        }
        catch (Exception fault) when (fault is UnauthorizedAccessException || HeldFile.IsInUse(fault))
        {
            throw Failure(file, "another program has it open, or there is no permission to replace it", fault);
        }
        catch (IOException fault)
        {
            // .NET appends the path, which is that of the hidden file.
            throw Failure(file, fault.Message.Split(" : '")[0], fault);
        }
    }

    private IOException Failure(NewFile file, string cause, Exception fault) =>
        new($"cannot save \"{PathOf(file.Name)}\": {cause}", fault);
}
