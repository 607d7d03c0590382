using System.Text.Json.Nodes;

namespace Cyl.Tests;

public sealed class PropertyCommandTests
{
    private const string Exponential = "--model JohnsonWehrly --parameters beta=0.5,mu=1,kappa=0";

    [Fact]
    public void Describe_sets_the_sample_beside_the_model_and_counts_weights_as_rows()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("rows.csv", "angle_deg,speed,count\n0,3,2\n90,2,1\n180,1,2\n270,2,3\n45,0,4\n");
        JsonNode json = Json(
            $"describe {Exponential} --moments 3:0 --quantiles 0.8 --at-value 2 --at-angle 0 --weight count", file);
        AssertNumbers(json, ("mean", 2), ("variance", 4), ("moments/0/cos", 48), ("quantiles/0/value", 2 * Math.Log(5)),
            ("varianceCos", 0.5), ("valueMarginal/0/density", 0.5 / Math.E), ("valueMarginal/0/cdf", 1 - 1 / Math.E),
            ("angleMarginal/0/cdf", 0.5));
        Assert.Null(json["meanDirection"]);

        // The rows are 2 + cos θ exactly, and the zeros are set aside as they are for the fit.
        AssertNumbers(json["sample"]!, ("mean", 2), ("variance", 0.5), ("correlationSquared", 1),
            ("meanDirection", -Math.PI / 2), ("meanResultantLength", 0.25), ("covarianceValueCos", 0.5),
            ("moments/0/cos", 11), ("quantiles/0/value", 2.6));
    }

    [Fact]
    public void A_constant_column_has_no_correlation()
    {
        double[] constant = [.. Enumerable.Repeat(0.3, 7)], varied = [1, 2, 3, 4, 5, 6, 8];
        Assert.Null(new SampleProperties(Observations.OnCircle(varied, constant)).Summary().CorrelationSquared);
        Assert.Null(new SampleProperties(Observations.OnCircle(constant, varied)).Summary().CorrelationValueCos);
    }

    [Fact]
    public void Predict_gives_both_regressions_with_their_densities()
    {
        AssertNumbers(Json($"predict {Exponential} --at-angle=-1,2 --quantiles 0.5 --density-at 4")["predictions"]![1]!,
            ("angle", 2), ("mean", 2), ("variance", 4), ("upper", 2 * Math.Log(40)),
            ("quantiles/0/value", 2 * Math.Log(2)), ("points/0/density", 0.5 * Math.Exp(-2)),
            ("points/0/cdf", 1 - Math.Exp(-2)));

        // Without a tilt the angle is cardioid, (1 + sin θ) / 2π, at every value.
        const string Cardioid = "--model WeiSSVM --parameters alpha=2,beta=1,mu=0,kappa=0,lambda=1";
        AssertNumbers(
            Json($"predict {Cardioid} --at-value 7 --quantiles 0.5 --density-at 0")["predictions"]![0]!,
            ("meanDirection", Math.PI / 2), ("meanResultantLength", 0.5), ("quantiles/0/value", Math.PI / 2),
            ("points/0/density", 1 / Math.Tau), ("points/0/cdf", 0.5 - 1 / Math.PI));
    }

    [Fact]
    public void A_moment_that_does_not_exist_is_said_so()
    {
        const string Call = "describe --model CylindricalPareto --parameters alpha=0.5,beta=1,tau=0.7,mu=0,kappa=0.5";
        JsonNode json = Json(Call);
        Assert.Equal((true, false), ((bool)json["meanExists"]!, (bool)json["varianceExists"]!));
        Assert.Null(json["variance"]);
        Assert.Matches("Variance of X +does not exist", Fixtures.RunCyl(Call.Split(' ')).Out);
    }

    [Theory]
    [InlineData($"predict {Exponential}", "Give either --at-angle")]
    [InlineData($"predict {Exponential} --at-angle 1 --at-value 1", "Give either --at-angle")]
    [InlineData($"predict {Exponential} --at-value=-1", "positive values")]
    [InlineData($"predict {Exponential} --at-angle 1 --quantiles 95", "strictly between 0 and 1")]
    [InlineData($"describe {Exponential} --moments 2", "POWER:HARMONIC")]
    [InlineData($"describe {Exponential} --moments 99:0", "from 0 to 32")]
    [InlineData($"describe {Exponential} --unit deg", "need a FILE")]
    [InlineData(
        "describe --model WeiSSFVML --parameters alpha=2,beta=1,mu1=1,kappa=1,lambda=0 --dimension 2", "on the sphere")]
    public void A_wrong_call_is_refused(string call, string cause)
    {
        (int exit, string output, string error) = Fixtures.RunCyl(call.Split(' '));
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Equal((2, ""), (exit, output));
    }

    private static JsonNode Json(string call, params string[] more)
    {
        (int exit, string output, string error) = Fixtures.RunCyl([.. call.Split(' '), .. more, "--format", "json"]);
        Assert.True(exit == 0, error);
        return JsonNode.Parse(output)!;
    }

    private static void AssertNumbers(JsonNode json, params (string Path, double Expected)[] fields)
    {
        static JsonNode Step(JsonNode node, string key) =>
            (int.TryParse(key, out int index) ? node[index] : node[key])!;
        Assert.All(
            fields, field => Assert.Equal(field.Expected, (double)field.Path.Split('/').Aggregate(json, Step), 1e-8));
    }
}
