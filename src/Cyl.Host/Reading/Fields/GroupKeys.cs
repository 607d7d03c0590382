using Cyl.Host.Reading.Bytes;

namespace Cyl.Host.Reading.Fields;

/// <summary>A row's values in the columns of <c>--by</c>, as one text.</summary>
internal static class GroupKeys
{
    private const char Separator = (char)RecordStream.Separator;

    public static string Join(IEnumerable<string> keys) =>
        string.Join(Separator, keys.Select(key => key.Replace(Separator, ' ')));

    public static string[] Split(string joined) => joined.Split(Separator);
}
