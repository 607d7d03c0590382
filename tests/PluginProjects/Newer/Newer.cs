namespace Strangers;

public sealed class Newer : Cyl.IFutureModel;
