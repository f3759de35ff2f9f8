using System.Text.Json;
using System.Text.RegularExpressions;
using Telemetry.Formats;
using Telemetry.Formats.YamlReading;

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
        var help = Sigtel.Run("serve", "--help").Output + "--store-user --store-password --oidc-client-secret --chdb ";
        foreach (var path in Directory.GetFiles(Repo.At("deploy"), "*", SearchOption.AllDirectories))
        {
            if (path.EndsWith(".yaml", StringComparison.Ordinal)) Assert.NotEmpty(YamlTree.ReadFile(new Problems(path)) ?? []);
            Assert.All(Variable().Matches(File.ReadAllText(path)), match =>
                Assert.Contains($"--{match.Groups[1].Value.ToLowerInvariant().Replace('_', '-')} ", help));
        }
    }

    [Fact]
    public void Every_query_of_the_grafana_dashboard_answers_from_the_views()
    {
        Sigtel.Run("analyze", "samples/events.csv", "--territory", "samples/territory.yaml", "--store", Scratch["store"]).Expect(0);
        var panels = JsonElement.Parse(File.ReadAllText(Repo.At("deploy/grafana/sigtel.json"))).GetProperty("panels").EnumerateArray();

        // The macros are filled in as Grafana's ClickHouse plugin does it.
        var queries = panels.Select(panel => panel.GetProperty("targets")[0].GetProperty("rawSql").GetString()!)
            .Select(sql => Macro().Replace(sql.Replace("${territory:singlequote}", "'line-1'", StringComparison.Ordinal), macro =>
                macro.Groups[1].Value == "Filter"
                    ? $"{macro.Groups[2]} >= toDateTime(1772400000) AND {macro.Groups[2]} <= toDateTime(1772500000)"
                    : $"toStartOfInterval(toDateTime({macro.Groups[2]}), INTERVAL 600 second)"));

        var counts = Sigtel.Query(Scratch["store"], string.Join(" UNION ALL ", queries.Select(sql => $"SELECT count() FROM ({sql})")));
        Assert.Equal(10, counts.Count(count => count != "0"));
    }

    [GeneratedRegex(@"\$__time(Filter|Interval)\((\w+)\)")]
    private static partial Regex Macro();

    [GeneratedRegex(@"\bsigtel_[a-z_]+")]
    private static partial Regex Metric();

    [GeneratedRegex(@"\bSIGTEL_([A-Z_]+)")]
    private static partial Regex Variable();
}
