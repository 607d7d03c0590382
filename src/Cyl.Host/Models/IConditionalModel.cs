using Cyl.Host.Models.Regression;

namespace Cyl.Host.Models;

/// <summary>A model that the host builds, whose law may depend on covariates.</summary>
internal interface IConditionalModel : IModel
{
    /// <summary>Null if it has no covariates.</summary>
    DesignSet? Designs { get; }
}

/// <inheritdoc cref="IConditionalModel"/>
/// <typeparam name="TLaw">A cylindrical or a spherical distribution.</typeparam>
internal interface IConditionalModel<out TLaw> : IConditionalModel
{
    /// <summary>The law of a row with these covariates.</summary>
    TLaw At(ReadOnlySpan<double> parameters, DesignRow row);
}
