namespace Cyl.Host;

/// <summary><see cref="DataReader"/> as a service, for code that should not know where its rows come from.</summary>
public interface IDataSetReader
{
    /// <inheritdoc cref="DataReader.Read"/>
    DataSet Read(string path, ReadOptions? options = null, CancellationToken cancellation = default);

    /// <inheritdoc cref="DataReader.ReadPoints"/>
    DataSet ReadPoints(string path, ReadOptions? options = null, CancellationToken cancellation = default);
}
