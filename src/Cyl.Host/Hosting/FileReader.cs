namespace Cyl.Host.Hosting;

/// <summary>Reads files and standard input.</summary>
internal sealed class FileReader : IDataSetReader
{
    public DataSet Read(string path, ReadOptions? options = null, CancellationToken cancellation = default) =>
        DataReader.Read(path, options, cancellation);

    public DataSet ReadPoints(string path, ReadOptions? options = null, CancellationToken cancellation = default) =>
        DataReader.ReadPoints(path, options, cancellation);
}
