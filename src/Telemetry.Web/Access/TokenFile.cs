using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Telemetry.Formats;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Web.Access;

/// <summary>
/// API tokens, a line each: the token's SHA-256, a role and a name. A token is 256 random bits, so a slow hash would add nothing.
/// </summary>
internal static partial class TokenFile
{
    public static string HashOf(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    /// <returns>Each token's holder, by its hash.</returns>
    public static Dictionary<string, Caller> Read(string path)
    {
        var lines = Encoding.UTF8.GetString(TextFile.ReadAll(path, Limits.YamlFileBytes)).ReplaceLineEndings("\n").Split('\n');
        Dictionary<string, Caller> holders = [];
        foreach (var (index, line) in lines.Select(line => line.Trim()).Index().Where(line => line.Item is not ("" or ['#', ..])))
        {
            // The line is not quoted back, in case someone has pasted the token itself.
            if (Line().Match(line) is not { Success: true, Groups: var parts } || Words.Parse<Role>(parts["role"].Value) is not { } role)
            {
                throw new SigtelException($"{path}:{index + 1}: a line must be sha256:HASH ROLE NAME, as 'sigtel token' writes it. "
                    + $"The roles are {string.Join(", ", Words.All<Role>())}.");
            }

            if (!holders.TryAdd(parts["hash"].Value.ToLowerInvariant(), new Caller(parts["name"].Value, [role])))
                throw new SigtelException($"{path}:{index + 1}: this token is on an earlier line too. Keep one.");
        }

        return holders;
    }

    /// <returns>The new token, which is kept nowhere.</returns>
    public static string Add(string path, string name, Role role)
    {
        if ((name = name.Trim()) == "" || NameTable.Flaw(Encoding.UTF8.GetBytes(name)) is not null)
            throw new SigtelException("A token's name must be short, and on one line.");
        if (File.Exists(path) && Read(path).Values.Any(holder => holder.Name == name))
            throw new SigtelException($"{path} has a token named {name}. To replace it, delete its line first.");

        var token = $"sigtel_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";
        var before = File.Exists(path) ? Encoding.UTF8.GetString(TextFile.ReadAll(path, Limits.YamlFileBytes)).TrimEnd() : "";
        File.WriteAllText(path, $"{before}\nsha256:{HashOf(token)} {role.Word()} {name}\n".TrimStart());
        return token;
    }

    [GeneratedRegex(@"\Asha256:(?<hash>[0-9a-f]{64})\s+(?<role>\S+)\s+(?<name>.+)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Line();
}

/// <summary>Reads the token file again now and then, so that a token is added or revoked with no restart.</summary>
internal sealed class TokenWatcher(LiveContext context, string path)
{
    private readonly Lock _reading = new();
    private readonly Warnings _warnings = new(context);
    private Dictionary<string, Caller> _holders = TokenFile.Read(path);
    private long _readAt = context.Clock.GetTimestamp();

    public Caller? Find(string token)
    {
        lock (_reading)
        {
            if (context.Clock.GetElapsedTime(_readAt).TotalSeconds >= 1) Reread();
            return _holders.GetValueOrDefault(TokenFile.HashOf(token));
        }
    }

    private void Reread()
    {
        _readAt = context.Clock.GetTimestamp();
        try
        {
            _holders = TokenFile.Read(path);
        }
        catch (Exception e) when (e is SigtelException or IOException)
        {
            // Locking every recorder out over a slip of the keyboard would be the greater harm.
            _warnings.Warn($"The old tokens stay in force. {e.Message}");
        }
    }
}
