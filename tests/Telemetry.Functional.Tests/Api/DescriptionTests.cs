using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Telemetry.Tests;

/// <summary>The OpenAPI description is true of what the routes take and give.</summary>
public sealed class DescriptionTests : LiveTest
{
    [Fact]
    public void The_committed_schema_is_the_one_served() =>
        JsonParts.AssertCommitted("schemas/openapi.json", JsonNode.Parse(Serve().Get("/openapi/v1.json").Body)!);

    [Fact]
    public void Each_answer_fits_its_schema()
    {
        var service = Serve(Repo.At("samples/territory.yaml"), "--test-records", Repo.At("samples/test-records.csv"));
        service.Accept(File.ReadLines(Repo.At("samples/events.csv")));
        Eventually(() => Assert.NotEmpty(service.Findings("rule=recorder.gap")));
        var id = service.Findings("rule=route-release.early")[0].Say("id");
        service.Json("/api/v1/shelves", new { alert = id, reason = "Known", minutes = 5 });
        Eventually(() => Assert.NotEqual("-", service.Json($"/api/v1/findings/{id}/report").Say("report")));
        var report = service.Json($"/api/v1/findings/{id}/report").Say("report");
        var description =
            JsonNode.Parse(service.Get("/openapi/v1.json").Body.Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal))!;

        var answers = description["paths"]!.AsObject()
            .Select(path => (path.Key, Schema: path.Value!["get"]?["responses"]!["200"]?["content"]!["application/json"]?["schema"]))
            .Where(path => path.Schema is not null).ToList();

        Assert.True(answers.Count > 15);
        foreach (var (path, schema) in answers)
        {
            schema!["$defs"] = description["components"]!["schemas"]!.DeepClone();
            var url = path.Replace("reports/{id}", $"reports/{report}").Replace("{id}", id).Replace("{period}", "2026")
                .Replace("/replay", $"/replay?finding={id}");
            service.Json(url).AssertFits(schema);
        }
    }

    [Fact]
    public void Bad_input_is_answered_with_the_parameter_at_fault()
    {
        var service = Serve();
        const string Site = """ "territory": "prairie", "site": "W1" """;
        (string Request, string Answer)[] cases =
        [
            ("alerts?least=grave", "400 least"), ("alerts?teritory=prairie", "400 teritory"), ("alerts?territory=gone", "404 territory"),
            ("alerts?after=x", "400 after"), ("findings/none", "404 id"), ("history/counts?zone=Mars", "400 zone"),
            ("history/releases?limit=0", "400 limit"), ("history/tracks?from=yesterday", "400 from"), ("replay", "400 territory"),
            ("replay?territory=prairie&site=X", "404 site"), ("replay?territory=prairie&site=W1&from=2026-01-01&to=2026-02-01", "400 to"),
            ("summaries/March", "400 period"), ("reports/none", "404 id"),
            ("""reports {"territory": "prairie", "site": "W1", "start": "2199-01-01T00:00:00Z", "device": "d", "description": "d"}""",
                "400 start"),
            ("export/secrets", "400 view"), ("export/events?format=xls", "400 format"), ("export/events?rule=train-lost", "400 rule"),
            ("""acknowledgments {"alerts": []}""", "400 alerts"), ("""acknowledgments {"alerts": [null]}""", "400 alerts"),
            ("""acknowledgments {"alerts": [{"id": "none"}]}""", "404 alerts"), ("""acknowledgments {"alert": 1}""", "400 alert"),
            ("""shelves {"alert": "x", "minutes": 5}""", "400 reason"),
            ("""shelves {"alert": "x", "reason": " ", "minutes": 5}""", "400 reason"),
            ("""shelves {"alert": "x", "reason": "r", "minutes": "soon"}""", "400 minutes"),
            ("""shelves {"alert": "x", "reason": "r", "minutes": 99999}""", "400 minutes"),
            ("""shelves {"alert": "x", "reason": "r", "minutes": 5}""", "404 alert"),
            ($$"""maintenance {{{Site}}, "reason": "\u0000", "minutes": 5}""", "400 reason"),
            ($$"""maintenance {{{Site}}, "reason": "r", "minutes": 5, "starts": "2020-01-01T00:00:00Z"}""", "400 starts"),
            ($$"""maintenance {{{Site}}, "reason": "r", "minutes": 5, "starts": "noon"}""", "400 starts"),
        ];

        foreach (var (request, answer) in cases)
        {
            var parts = request.Split(' ', 2);
            var (_, body) = service.Send(new HttpRequestMessage(parts.Length > 1 ? HttpMethod.Post : HttpMethod.Get, $"/api/v1/{parts[0]}")
            {
                Content = parts.Length > 1 ? new StringContent(parts[1], Encoding.UTF8, "application/json") : null,
            });
            Assert.True(body.Contains("\"parameter\"", StringComparison.Ordinal), $"{request}: {body}");
            Assert.Equal((request, answer), (request, JsonElement.Parse(body).Say("status", "parameter")));
        }

        Assert.Empty(service.Json("/api/v1/actions").Items());
    }
}
