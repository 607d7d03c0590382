using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>
/// A file that takes its place only when it is whole. Unlike <see cref="AtomicFile"/> it grows in a folder of its own,
/// so whatever a kill leaves behind is in one known place, and several can be open at once.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string temporary, target;
    private readonly OutputFile stream;
    private bool isCommitted;

    public PendingFile(string workFolder, string target)
    {
        (temporary, this.target) = (Path.Combine(workFolder, $"{Guid.NewGuid():N}.tmp"), target);
        Directory.CreateDirectory(workFolder);
        stream = new OutputFile(temporary);
        Writer = stream.OpenWriter();
    }

    public TextWriter Writer { get; }

    /// <param name="durable">
    /// Whether to wait for the disk, so that a power cut cannot leave the name without the bytes.
    /// </param>
    public void Commit(bool durable)
    {
        Writer.Flush();
        stream.Flush(durable);
        stream.Dispose();
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(temporary, target, overwrite: true);
        isCommitted = true;
    }

    // The writer is dropped unflushed: on a full disk a flush would only fail again.
    public void Dispose()
    {
        stream.Dispose();
        if (!isCommitted && File.Exists(temporary))
            File.Delete(temporary);
    }
}
