namespace Cyl;

public interface IFutureModel;
