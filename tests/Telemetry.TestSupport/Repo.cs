namespace Telemetry.Tests;

internal static class Repo
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string Territories => Case("territories");

    public static string At(string path) => Path.Join(Root, path);

    public static string Case(string path) => At($"tests/Cases/{path}");

    public static string Log(string name) => Case($"logs/{name}.csv");

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "Telemetry.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
