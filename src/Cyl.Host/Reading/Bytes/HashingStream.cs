using System.Security.Cryptography;

namespace Cyl.Host.Reading.Bytes;

/// <summary>Passes bytes on and takes their SHA-256.</summary>
internal sealed class HashingStream(Stream source) : ForwardStream
{
    private const int MaxDeferred = 600_000;

    private static int warmed;

    // Loading the system's cryptography takes longer than reading a small file, so it loads on another thread while the
    // first bytes wait.
    private readonly List<byte[]> deferred = WarmUp();
    private IncrementalHash? hash;
    private long length;
    private bool ended;

    public override int Read(Span<byte> buffer)
    {
        // A terminal would wait for more input if it were asked again after its end.
        int count = ended || buffer.IsEmpty ? 0 : source.Read(buffer);
        ended |= count == 0 && !buffer.IsEmpty;
        length += count;
        if (length <= MaxDeferred)
            deferred.Add(buffer[..count].ToArray());
        else
            Started().AppendData(buffer[..count]);
        return count;
    }

    /// <summary>Reads whatever is left, and gives the hash in hexadecimal.</summary>
    public string Finish()
    {
        if (!ended)
            CopyTo(Null);
        return Convert.ToHexStringLower(Started().GetHashAndReset());
    }

    protected override void Dispose(bool disposing)
    {
        hash?.Dispose();
        base.Dispose(disposing);
    }

    private static List<byte[]> WarmUp()
    {
        if (Interlocked.Exchange(ref warmed, 1) == 0)
            new Thread(() => SHA256.HashData([])) { IsBackground = true }.Start();
        return [];
    }

    private IncrementalHash Started()
    {
        if (hash is null)
        {
            hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            foreach (byte[] bytes in deferred)
                hash.AppendData(bytes);
        }
        return hash;
    }
}
