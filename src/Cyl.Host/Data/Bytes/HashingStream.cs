using System.Security.Cryptography;

namespace Cyl.Host;

/// <summary>Passes bytes on and takes their SHA-256.</summary>
internal sealed class HashingStream(Stream source) : ForwardStream
{
    private const int MostDeferred = 1 << 20;

    private static int warmed;

    // Loading the system's cryptography takes longer than reading a small file, so it loads on another thread while the first bytes wait.
    private readonly MemoryStream deferred = WarmUp();
    private IncrementalHash? hash;
    private bool ended;

    public override int Read(Span<byte> buffer)
    {
        // A terminal would wait for more input if it were asked again after its end.
        int count = ended || buffer.IsEmpty ? 0 : source.Read(buffer);
        ended |= count == 0 && !buffer.IsEmpty;
        if (hash is null && deferred.Length + count <= MostDeferred)
            deferred.Write(buffer[..count]);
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

    private static MemoryStream WarmUp()
    {
        if (Interlocked.Exchange(ref warmed, 1) == 0)
            new Thread(() => SHA256.HashData([])) { IsBackground = true }.Start();
        return new MemoryStream();
    }

    private IncrementalHash Started()
    {
        if (hash is null)
        {
            hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            hash.AppendData(deferred.GetBuffer(), 0, (int)deferred.Length);
        }
        return hash;
    }
}
