using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Files;

/// <summary>What tells whether a group is the same in a file that has changed elsewhere.</summary>
/// <param name="Hash">Of all that a comparison sees of it.</param>
/// <param name="Notes">The number of the reader's notes, with which those of its result begin.</param>
internal sealed record GroupFingerprint(string Hash, int Notes)
{
    private const int HashBytes = 16;

    public static GroupFingerprint Of(DataSet data)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add<T>(ReadOnlySpan<T> items) where T : struct
        {
            hash.AppendData(BitConverter.GetBytes(items.Length));
            hash.AppendData(MemoryMarshal.AsBytes(items));
        }

        // The recording is left out, since it follows from the rest.
        Sample sample = data.Sample;
        Observations points = sample.Points;
        Add(points.Values);
        Add(points.Weights);
        for (int axis = 0; axis < points.Dimension; axis++)
            Add(points.Component(axis));
        Add(sample.Order.Segments);
        Add<RowCell>(sample.Cells?.Distinct);
        Add<int>(sample.Cells?.OfRow);
        foreach (CovariateColumn column in sample.Covariates?.Columns ?? [])
            Add<byte>(Encoding.UTF8.GetBytes(
                string.Join('\n', column.Values.Select(value => double.IsNaN(value) ? "" : column.TextOf(value)))));
        WrittenRows? omitted = sample.Omissions.Rows;
        foreach (double[]? column in (double[]?[])[omitted?.Angles, omitted?.Values, omitted?.Weights])
            Add<double>(column);
        DataSummary summary = data.Summary with { Sha256 = null, Lines = null };
        Add<byte>(Encoding.UTF8.GetBytes(Json.Write(summary) + summary.UnusedIdColumn));
        return new GroupFingerprint(
            Convert.ToHexStringLower(hash.GetHashAndReset(), 0, HashBytes), data.NoteDetails.Count);
    }

    /// <summary>The result that had this fingerprint, with what it says of the whole file brought up to date.</summary>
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
}
