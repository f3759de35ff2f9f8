namespace Telemetry.Tests;

public sealed class NeedsTests
{
    [Theory]
    [InlineData(typeof(Plain), nameof(Plain.Parses), true)]
    [InlineData(typeof(Plain), nameof(Plain.RunsTheCommand), false)]
    [InlineData(typeof(Plain), nameof(Plain.RunsItInALambdaAfterAwaiting), false)]
    [InlineData(typeof(Plain), nameof(Plain.ReadsTheClock), false)]
    [InlineData(typeof(Plain), nameof(Plain.Waits), false)]
    [InlineData(typeof(WithAServer), nameof(WithAServer.Parses), false)]
    public void A_test_is_quick_only_if_nothing_that_it_can_call_needs_a_process_or_the_clock(Type type, string test, bool quick) =>
        Assert.Equal(quick, Needs.Nothing(type, type.GetMethod(test)!));

    private sealed class Plain
    {
        public static Heard Parses() => Heard.Read("");

        public static string[] RunsTheCommand() => Sigtel.Query("store", "select 1");

        public static async Task RunsItInALambdaAfterAwaiting()
        {
            await Task.Yield();
            await Task.Run(() => Tools.Run("kcat", []));
        }

        public static DateTimeOffset ReadsTheClock() => DateTimeOffset.UtcNow;

        public static void Waits() => Until.True(() => true, "nothing");
    }

    private sealed class WithAServer : IDisposable
    {
        private readonly Service _service = new("sigtel", []);

        public static Heard Parses() => Heard.Read("");

        public void Dispose() => _service.Dispose();
    }
}
