using System.Text.RegularExpressions;

namespace Telemetry.Tests;

/// <summary>What can be checked of deploy/ with no container engine.</summary>
public sealed partial class DeployTests : LiveTest
{
    [Fact]
    public void Promtool_accepts_the_alert_rules_and_they_fire_when_they_should() =>
        Assert.Contains("SUCCESS", Tools.Run("promtool", ["test", "rules", "deploy/prometheus/alerts.test.yaml"]).Expect(0).Output);

    [Fact]
    public void Every_metric_that_the_rules_or_the_manual_name_is_served_and_the_probe_works()
    {
        var hook = Own(new Catcher { Status = 503 });
        var service = Start(QuickTerritories(), Scratch["store"], Own(new KafkaCluster()), "--webhook", hook.Url).Ready();
        var now = Now;
        service.Accept("0,0 100,1 200,0".Split(' ').Select(step => step.Split(','))
            .Select(step => $"{now + int.Parse(step[0], null)},W1,ATR,{step[1]}"));
        var named = Metric()
            .Matches(File.ReadAllText(Repo.At("deploy/prometheus/alerts.yaml")) + File.ReadAllText(Repo.At("docs/operations.md")));

        Assert.True(named.Count > 20);
        Eventually(
            () => Assert.DoesNotContain(named.Select(match => match.Value), name => !service.Get("/metrics").Body.Contains($"\n{name}")));
        var port = $"{new Uri(service.Url).Port}";
        Assert.Equal((0, 1),
            (Tools.Run("bash", ["deploy/probe", "/readyz", port]).Status, Tools.Run("bash", ["deploy/probe", "/none", port]).Status));
    }

    [Fact]
    public void Every_manifest_is_yaml_and_sets_only_variables_that_serve_reads()
    {
        var help = Sigtel.Run("serve", "--help").Output + "--store-user --store-password --chdb ";
        foreach (var path in Directory.GetFiles(Repo.At("deploy"), "*", SearchOption.AllDirectories))
        {
            if (path.EndsWith(".yaml", StringComparison.Ordinal)) Assert.NotEmpty(YamlTree.ReadFile(new Problems(path)) ?? []);
            Assert.All(Variable().Matches(File.ReadAllText(path)), match =>
                Assert.Contains($"--{match.Groups[1].Value.ToLowerInvariant().Replace('_', '-')} ", help));
        }
    }

    [GeneratedRegex(@"\bsigtel_[a-z_]+")]
    private static partial Regex Metric();

    [GeneratedRegex(@"\bSIGTEL_([A-Z_]+)")]
    private static partial Regex Variable();
}
