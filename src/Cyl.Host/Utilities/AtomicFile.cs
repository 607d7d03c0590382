namespace Cyl.Host.Utilities;

/// <summary>Writes a file whole or not at all.</summary>
internal static class AtomicFile
{
    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    public static void Write(string path, byte[] bytes) =>
        Write(path, writer => ((StreamWriter)writer).BaseStream.Write(bytes));

    /// <summary>Writes UTF-8 with LF line ends, making the folder if needed.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<TextWriter> write)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var file = new OutputFile(temporary))
            {
                StreamWriter writer = file.OpenWriter();
                write(writer);
                writer.Flush();
            }
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: cannot be written: {error.Message.Replace(temporary, path, StringComparison.Ordinal)}",
                error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
