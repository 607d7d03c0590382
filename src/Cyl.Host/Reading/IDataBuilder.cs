using Cyl.Host.Reading.Meaning;

namespace Cyl.Host.Reading;

/// <summary>A file that has been read, from which its data are made in the form that was asked for.</summary>
internal interface IDataBuilder
{
    DataSet Build();

    DataSet BuildPoints();

    RowGroups BuildGroups();
}
