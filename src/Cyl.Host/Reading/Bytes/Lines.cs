using System.Runtime.CompilerServices;

namespace Cyl.Host.Reading.Bytes;

/// <summary>Lines in bytes. LF, CR LF and CR each end one.</summary>
internal static class Lines
{
    /// <summary>Takes the first line off <paramref name="text"/>, and gives it without its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> text)
    {
        int end = text.IndexOfAny((byte)'\n', (byte)'\r'), next = end + 1;
        if (end < 0)
            end = next = text.Length;
        else if (text[end] == '\r' && next < text.Length && text[next] == '\n')
            next++;
        ReadOnlySpan<byte> line = text[..end];
        text = text[next..];
        return line;
    }

    public static int CountEnds(ReadOnlySpan<byte> text)
    {
        int returns = text.Count((byte)'\r');
        return text.Count((byte)'\n') + (returns == 0 ? 0 : returns - text.Count("\r\n"u8));
    }

    /// <summary>
    /// The length of the whole lines that lie within the first <paramref name="limit"/> bytes, give or take a line
    /// feed.
    /// </summary>
    public static int WholeLength(ReadOnlySpan<byte> text, int limit)
    {
        int length = text[..limit].LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        return length > 0 && length < text.Length && text[length - 1] == '\r' && text[length] == '\n'
            ? length + 1
            : length;
    }
}
