using Telemetry.Formats;
using Telemetry.Formats.Inspections;
using Telemetry.Model.Regulation;
using Telemetry.Storage;

namespace Telemetry.Inspections;

/// <summary>Every required test that the records or the territories show, the most pressing first.</summary>
/// <param name="Rejected">How many lines of the records could not be read. The log was told of each.</param>
internal sealed record InspectionSchedule(IReadOnlyList<Inspection> Rows, int Rejected)
{
    /// <param name="records">The path of a CSV of test records.</param>
    /// <param name="store">Where the observed releases come from, if anywhere.</param>
    /// <exception cref="SigtelException">The records or the store cannot be read.</exception>
    public static async Task<InspectionSchedule> LoadAsync(
        Railroad railroad, string records, Store? store, DateOnly today, IReadingLog log, DateOrder? dateOrder, CancellationToken cancel)
    {
        var file = TestRecordFile.Read(records, dateOrder, log);
        if (file.Records.FindAll(record => record.Date > today) is [var first, ..] later)
        {
            log.Warn($"{records}:{first.Line}: left out {Words.Counted(later.Count, "record")} dated after {Standing.Iso(today)}, "
                + "of which this is the first.");
        }

        var tomorrow = new DateTimeOffset(today, TimeOnly.MinValue, TimeSpan.Zero).ToUnixTimeMilliseconds() + Times.Day;
        var releases = new ObservedReleases(railroad, store is null ? [] : await StoredReleases.LatestAsync(store, tomorrow, cancel));
        List<Inspection> rows = [];
        foreach (var (item, history) in Gather(new Inventory(railroad), file.Records.Where(record => record.Date <= today), records, log))
        {
            var place = item.Test.IsOfLocomotive ? history.MaxBy(record => (record.Date, record.Line))!.Place : item.Place;
            var blank = new Inspection(item.Territory, place, item.Equipment, item.Test)
            {
                SeenWorking = releases.Last(item, held: true),
                SeenFailing = releases.Last(item, held: false),
            };
            if (Standing.Of(blank, history, today) is { } row) rows.Add(row);
        }

        return new InspectionSchedule(
            [.. WithoutWaived(rows).OrderBy(row => row.Status).ThenBy(row => row.Due).ThenBy(row => row.Territory, StringComparer.Ordinal)
                .ThenBy(row => row.Place, StringComparer.Ordinal).ThenBy(row => row.Equipment, StringComparer.Ordinal)
                .ThenBy(row => row.Test.Name, StringComparer.Ordinal)],
            file.Rejected);
    }

    private static List<(Inventory.Item Item, List<TestRecord> History)> Gather(
        Inventory inventory, IEnumerable<TestRecord> records, string path, IReadingLog log)
    {
        var items = inventory.Required.DistinctBy(item => item.Key)
            .ToDictionary(item => item.Key, item => (item, History: new List<TestRecord>()));
        foreach (var alike in records.GroupBy(record => (record.Place, record.Equipment, record.Test)))
        {
            var (place, equipment, test) = alike.Key;
            var item = inventory.Find(place, equipment, test, out var doubt);
            if (doubt is not null)
                log.Warn($"{path}:{alike.First().Line}: {TextFile.Quote(equipment)} at {TextFile.Quote(place)} {doubt}.");
            items.TryAdd(item.Key, (item, []));
            items[item.Key].History.AddRange(alike);
        }

        return [.. items.Values];
    }

    /// <summary>236.586: a locomotive whose periodic test is kept up every two months needs no daily test, nor the 92-day one.</summary>
    private static IEnumerable<Inspection> WithoutWaived(List<Inspection> rows)
    {
        var waived = rows.Where(row => row.Test == RequiredTest.PeriodicInLieu && row.Status >= InspectionStatus.Due)
            .Select(row => Inventory.LocomotiveOf(row.Place, row.Equipment)).ToHashSet();
        return rows.Where(row => row.Status == InspectionStatus.Failed || !waived.Contains(Inventory.LocomotiveOf(row.Place, row.Equipment))
            || (row.Test != RequiredTest.Daily && row.Test != RequiredTest.Periodic));
    }
}
