using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Cyl.Host;

/// <summary>What tells whether a group is the same in a file that has changed elsewhere.</summary>
/// <param name="Hash">Of all that a comparison sees of it.</param>
/// <param name="Notes">The number of the reader's notes, with which those of its result begin.</param>
internal sealed record GroupPrint(string Hash, int Notes)
{
    private const int HashBytes = 16;

    public static GroupPrint Of(DataSet data)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add(hash, data.Sample);
        Add(hash, data.Summary with { Sha256 = null, Lines = null });
        return new GroupPrint(Convert.ToHexStringLower(hash.GetHashAndReset(), 0, HashBytes), data.NoteDetails.Count);
    }

    /// <summary>The result that had this print, with what is said of the whole file and its lines brought up to date.</summary>
    public ComparisonResult Renewed(ComparisonResult earlier, DataSet data)
    {
        List<Note> notes = [.. data.NoteDetails, .. earlier.NoteDetails.Skip(Notes)];
        return earlier with
        {
            Data = earlier.Data with { Sha256 = data.Summary.Sha256, Lines = data.Summary.Lines },
            Notes = notes.Texts(),
            NoteDetails = notes,
        };
    }

    // Every field is followed, so that nothing that a sample comes to hold can be forgotten here. What is lazy is derived from the rest.
    private static void Add(IncrementalHash hash, object? part)
    {
        hash.AppendData("("u8);
        switch (part)
        {
            case null or Delegate:
                break;
            case double[] numbers:
                hash.AppendData(MemoryMarshal.AsBytes(numbers.AsSpan()));
                break;
            case IConvertible:
                hash.AppendData(Encoding.UTF8.GetBytes(Text.Invariant($"{part}")));
                break;
            case IEnumerable items:
                foreach (object? item in items)
                    Add(hash, item);
                break;
            default:
                foreach (FieldInfo field in FieldsOf(part.GetType()))
                    Add(hash, field.GetValue(part));
                break;
        }
        hash.AppendData(")"u8);
    }

    private static IEnumerable<FieldInfo> FieldsOf(Type type) =>
        type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(field => !field.FieldType.IsGenericType || field.FieldType.GetGenericTypeDefinition() != typeof(Lazy<>))
            .OrderBy(field => field.Name, StringComparer.Ordinal);
}
