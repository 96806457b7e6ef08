namespace PostG.Cli.Options;

/// <summary>Checks on a file that is about to be written.</summary>
internal static class OutputFile
{
    /// <summary>Refuses, before the work, an output that cannot be written or that would replace an input.</summary>
    public static string? Checked(string? path, params IEnumerable<string> inputs)
    {
        if (path is null)
            return null;
        AtomicFile.CheckWritable(path);
        return inputs.Any(input => input.Length > 0 && Path.GetFullPath(input) == Path.GetFullPath(path)) ? throw new UsageException($"{path} is an input, and would be overwritten") : path;
    }
}
