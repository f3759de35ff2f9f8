using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Telemetry.Tests;

/// <summary>Reads a test's compiled code, and its helpers', to tell whether it needs a process, a browser, a store or the clock.</summary>
internal static class Needs
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly ConcurrentDictionary<MethodBase, MethodBase[]> Callees = [];

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    public static bool Nothing(Type testClass, MethodInfo test)
    {
        var fixtures = testClass.GetConstructors().SelectMany(constructor => constructor.GetParameters(), (_, each) => each.ParameterType);
        Stack<MethodBase> pending = new([test, .. fixtures.Append(testClass).SelectMany(type => type.GetConstructors())]);
        HashSet<MethodBase> seen = [];
        while (pending.TryPop(out var method))
        {
            if (ReachesOutside(method)) return false;
            if (!IsTestCode(method) || !seen.Add(method)) continue;
            foreach (var callee in Callees.GetOrAdd(method, each => [.. Called(each), .. Implied(each)])) pending.Push(callee);
        }

        return true;
    }

    private static bool ReachesOutside(MethodBase method) => (method.DeclaringType?.Name, method.Name) switch
    {
        (nameof(Process) or nameof(Stopwatch) or "Playwright", _) => true,
        (nameof(Thread), nameof(Thread.Sleep)) or (nameof(Task), nameof(Task.Delay)) => true,
        (nameof(DateTime) or nameof(DateTimeOffset), "get_Now" or "get_UtcNow" or "get_Today") => true,
        (nameof(TimeProvider), "get_System") or ("Store", "OpenAsync") => true,
        _ => false,
    };

    private static bool IsTestCode(MethodBase method) => method.Module.Name.Contains(".Test", StringComparison.Ordinal);

    /// <summary>What may run with no call that names it: an async body, a static constructor, an override.</summary>
    private static IEnumerable<MethodBase> Implied(MethodBase method)
    {
        if (method.GetCustomAttribute<StateMachineAttribute>() is { } body)
            yield return body.StateMachineType.GetMethod("MoveNext", Instance)!;
        if (method.DeclaringType?.TypeInitializer is { } initializer) yield return initializer;
        if (!method.IsConstructor) yield break;
        foreach (var overriding in method.DeclaringType!.GetMethods(Instance).Where(each => each.IsVirtual)) yield return overriding;
    }

    private static IEnumerable<MethodBase> Called(MethodBase method)
    {
        var il = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        var ofType = method.DeclaringType?.GetGenericArguments();
        var ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : null;
        for (var at = 0; at < il.Length;)
        {
            var code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            if (code.OperandType == OperandType.InlineMethod)
                yield return method.Module.ResolveMethod(BitConverter.ToInt32(il, at), ofType, ofMethod)!;
            if (code == OpCodes.Ldsfld
                && method.Module.ResolveField(BitConverter.ToInt32(il, at), ofType, ofMethod)!.DeclaringType!.TypeInitializer is { } setUp)
            {
                yield return setUp;
            }

            at += OperandSize(code, il, at);
        }
    }

    private static int OperandSize(OpCode code, byte[] il, int at) => code.OperandType switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(il, at)),
        _ => 4,
    };
}
