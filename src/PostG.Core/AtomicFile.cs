using System.Text;

namespace PostG;

/// <summary>Writes a file whole or not at all: the text goes to a neighbour, which takes the name only once it is on the disk.</summary>
internal static class AtomicFile
{
    public const string PartialSuffix = ".partial";

    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    public static void Write(string path, Action<TextWriter> write)
    {
        CheckWritable(path);

        // Renaming onto a link would replace the link and not the file behind it.
        string target = Behind(path);
        bool isDevice = Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)
            && !Path.GetFullPath(path).StartsWith("/dev/shm/", StringComparison.Ordinal);
        string partial = isDevice ? path : $"{target}.{Environment.ProcessId}-{Environment.CurrentManagedThreadId}{PartialSuffix}";
        try
        {
            using (var stream = new FileStream(partial, isDevice ? FileMode.Open : FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
            using (var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" })
            {
                if (!isDevice && File.Exists(target) && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: !isDevice);
            }

            if (!isDevice)
                File.Move(partial, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{path}: cannot be written: {error.Message.Split(" : ")[0]}", error);
        }
        finally
        {
            if (!isDevice && File.Exists(partial))
                File.Delete(partial);
        }
    }

    /// <summary>The full path of the file itself, past any links.</summary>
    public static string Behind(string path)
    {
        string full = Path.GetFullPath(path);
        return (File.Exists(full) ? File.ResolveLinkTarget(full, returnFinalTarget: true)?.FullName : null) ?? full;
    }

    /// <summary>Refuses, before any work is done for it, a path that plainly cannot be written.</summary>
    public static void CheckWritable(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException(path, "the output must be a file, not a folder");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new InputException(path, "the folder for this output does not exist");
    }
}
