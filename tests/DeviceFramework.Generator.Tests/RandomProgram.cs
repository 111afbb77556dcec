namespace DeviceFramework.Generator.Tests;

/// <summary>A connection, a logic, policies and an aggregate, with names that are chosen to get in the generator's way.</summary>
internal sealed class RandomProgram
{
    private static readonly string[] Names =
    [
        "@class", "@lock", "@event", "@default", "value", "var", "nameof", "global", "async", "error", "error0", "result", "attempt", "repeatable",
        "operation", "owner", "mode", "wanted", "found", "name", "connection", "warmStart", "guard", "count", "address", "_device", "_connection",
        "_port", "_owner", "_mode", "_wantedMode", "_disposed", "_clock", "_bytes", "_messages", "_guardPolicy", "_isStarted", "Port", "Messages",
        "Restart", "SwitchTo", "NameOf", "BeginOperation", "EndOperation", "MarkDisposed", "WaitToRetry", "Release", "Mode", "Select", "Reattach",
        "IsReattached", "CancelWait", "ConnectionClock", "Initialize", "Restore", "ToString", "Equals", "GetType", "System", "DeviceFramework",
        "Item", "Idle", "idle", "Sleep", "Read", "Größe", "温度",
    ];

    private static readonly string[] Types = ["int", "bool", "string?", "byte[]", "double", "(int A, string B)", "int?", "dynamic", "int[,]", "Shade"];

    private static readonly string[] KnownPortMembers =
    [
        "int ReadRegister(int a);", "void WriteRegister(int a, int v);", "void UpdateRegister(int a, int m, int v);", "void Wait(int ms);",
        "void WriteRegisters(int a, byte[] b, int o, int c);", "long Milliseconds { get; }", "int ReadMessage(byte[] b);",
        "int TryReadMessage(byte[] b, int t);", "int Read(byte[] b, int o, int c);", "bool TryWrite(byte[] b, int o, int c);",
        "void SelectBlock(int b);", "void SelectAddress(int a);", "void BeginIdle(); bool EndIdle();", "void ForgetRegisters();",
    ];

    private static readonly string[] Policies = ["Guard", "Watch", "Power", "Heal", "Late"];

    private readonly Random _random;

    public RandomProgram(int seed)
    {
        _random = new Random(seed);
        List<(string Declaration, string Body)> invented = [.. Times(2, Member)];
        Source = $$"""
            using global::System;
            using global::DeviceFramework;
            public enum Shade { Dark, @static }
            public {{Pick("sealed", "")}} class Bus
            {
                public int Read(byte[] b, int o, int c) => 0;
                public void Write(byte[] b, int o, int c) { }
                public void WriteRead(byte[] w, int wo, int wc, byte[] r, int ro, int rc) { }
                public void SelectBlock(int b) { }
                public void SelectAddress(int a) { }
                {{Maybe("public void Wait(int ms) { }")}} {{Maybe("public void Dispose() { }")}}
                {{string.Join("\n", invented.Select(member => $"public {member.Declaration} {member.Body}"))}}
            }
            public class Chip
            {
                public Chip(IPort port{{string.Concat(Times(2, () => $", {Pick("int", "IPin", "string?")} {Name()}"))}}) { }
                public interface IPin { bool Read(); }
                public interface IPort
                {
                    {{string.Concat(KnownPortMembers.Where(_ => _random.Next(3) == 0))}}
                    {{string.Concat(invented.Select(member => member.Declaration + (member.Declaration.Contains('(') && member.Body.StartsWith('=') ? ";" : " { get; }")))}}
                }
                public static int Frame(byte[] b, int o, int c) => c;
                {{Maybe("public void Initialize() { }")}} {{Maybe("public void Restore() { }")}} {{Maybe("public void Dispose() { }")}}
                {{Members()}}
                {{Modes()}}
                {{Maybe($"public class WarmStart {{ public WarmStart(Chip c) {{ }} public bool Reattach({Maybe("ref string? m, ")}int {Name()} = 0) => true; }}")}}
                public static class Traits { {{Maybe("public static class Cached { public const int Gain = 1; }")}} }
            }
            public class Guard
            {
                public void BeforeOperation() { } public void AfterOperation() { } public void BeforeIdle() { } public void AfterIdle() { }
                public void BeforeDispose() { } public void AfterDispose() { }
            }
            public class Watch
            {
                public void BeforeOperation(string o) { } public void OperationFailed(Exception e) { } public void TransferFailed(Exception e) { }
                public void BeforeRegisterAccess(int a, string? n) { } public void ModeChanged(string f, string t) { } public void MessageTimedOut(bool q) { }
                public bool ShouldRetry(Exception e, int a, out int d) => (d = 0) > 0;
            }
            {{Recovering("Power", "Recover", "public const bool DefersRecovery = true; public const int PolicyRank = 1;")}}
            {{Recovering("Heal", "Recover", "public const int PolicyRank = 2;")}}
            {{Recovering("Late", "Start", "public const int PolicyRank = 3;")}}
            [Aggregate(typeof(Bus), typeof(Chip){{string.Concat(Policies.OrderBy(_ => _random.Next()).Take(_random.Next(5)).Select(policy => $", typeof({policy})"))}}{{Maybe(", LeaveOpen = true")}})]
            public partial {{Pick("class", "class", "record")}} Device { {{Maybe($"private int {Name()} => 0;")}} }
            """;
    }

    public string Source { get; }

    private static string Recovering(string name, string member, string traits) => $$"""
        public class {{name}}
        {
            public interface IHost { void {{member}}(); }
            public void Attach(IHost host) { } public void BeforeOperation() { } public void AfterOperation(string o) { }
            public static class Traits { {{traits}} }
        }
        """;

    private string Modes()
    {
        (string Declaration, string Body) shared = Member();
        return string.Concat(Times(3, () =>
        {
            string name = Name().TrimStart('@') + "Mode";
            return $$"""
                public class {{name}}
                {
                    public {{name}}(Chip chip) { }
                    public void Enter() { }
                    {{Maybe("public void Exit() { }")}}
                    {{Maybe("public static class Traits { public static class Cached { public const int Own = 2; } }")}}
                    public {{shared.Declaration.Replace("= 1", $"= {_random.Next(2)}")}} {{shared.Body}}
                    {{Members()}}
                }
                """;
        }));
    }

    private string Members() => string.Join("\n", Times(2, Member).Select(member => $"public {member.Declaration} {member.Body}"));

    private (string Declaration, string Body) Member()
    {
        if (_random.Next(4) == 0)
        {
            return ($"{Pick(Types)} {Name()}", "{ get; set; } = default!;");
        }

        var parameters = Times(2, () => $"{Pick("", "", "", "ref ", "out ", "in ")}{Pick(Types)} {Name()}").ToList();
        if (_random.Next(3) == 0)
        {
            parameters.Add(Pick($"int {Name()} = 1", $"Shade {Name()} = Shade.@static", $"params int[] {Name()}"));
        }

        string generic = _random.Next(6) == 0 ? $"<{Name()}>" : "";
        return ($"{Pick([.. Types, "void"])} {Name()}{generic}({string.Join(", ", parameters)})", "=> throw null!;");
    }

    private List<T> Times<T>(int most, Func<T> make) => [.. Enumerable.Range(0, _random.Next(most + 1)).Select(_ => make())];

    private string Name() => Pick(Names);

    private string Maybe(string code) => Pick(code, "");

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];
}
