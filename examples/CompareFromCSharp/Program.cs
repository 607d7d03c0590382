using Cyl.Host;
using Cyl.Reports;

DataSet data = DataReader.Read(args[0]);
ModelCatalog catalog = ModelCatalog.Load();
ComparisonResult result = new ModelComparer(catalog).Compare(data);
Console.Write(result.ToTables());

Distribution best = result.Fitted(catalog);
Console.WriteLine(
    $"\nThe best model is {best.Model.Name}. One draw from it has the value {best.Simulate(1).Values[0]:F1}.");
