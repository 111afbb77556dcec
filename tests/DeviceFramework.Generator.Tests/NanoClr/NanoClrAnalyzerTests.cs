using System.Globalization;
using DeviceFramework.Generator.NanoClr;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DeviceFramework.Generator.Tests.NanoClr;

/// <summary>The expected verdicts come from running such code on both .NET and nanoCLR: see docs/errors-nanoclr.md.</summary>
public class NanoClrAnalyzerTests
{
    private const string Synchronized = "[System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.Synchronized)]";

    private static readonly MetadataReference NanoCore = MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, "nano", "mscorlib.dll"));

    [Theory]
    [InlineData("DF101", "<T>", "class Box<T> { public T Value; } class C { Box<int> _box = new Box<int>(); }")]
    [InlineData("DF101", "<T>", "class C { static T Same<T>(T x) => x; int M() => Same(1); }")]
    [InlineData("DF101", "<T>", "class C { void M() { void Local<T>() { } } }")]
    [InlineData("DF101", "Func<int>", "class C { void M() { Func<int> f = () => 1; } }")]
    [InlineData("DF101", "(int x) => x", "class C { void M() { var f = (int x) => x; } }")]
    [InlineData("DF101", "(ref int x) => x", "class C { void M() { var f = (ref int x) => x; } }")]
    [InlineData("DF101", "() => 1", "class C { object M() => () => 1; }")]
    [InlineData("DF102", "[2, 2]", "class C { object M() => new int[2, 2]; }")]
    [InlineData("DF102", "[,]", "class C { int[,] _grid; }")]
    [InlineData("DF102", "new[,] { { 1 } }", "class C { object M() => new[,] { { 1 } }; }")]
    [InlineData("DF103", "M", "interface I { int M() => 1; }")]
    [InlineData("DF103", "1", "interface I { int P => 1; }")]
    [InlineData("DF104", "stackalloc int[2]", "class C { unsafe void M() { int* p = stackalloc int[2]; } }")]
    [InlineData("DF104", "fixed (byte* p = a) { }", "class C { unsafe void M(byte[] a) { fixed (byte* p = a) { } } }")]
    [InlineData("DF104", "delegate*<void>", "unsafe class C { delegate*<void> _call; }")]
    [InlineData("DF104", "__makeref(x)", "class C { void M(int x) { var r = __makeref(x); } }")]
    [InlineData("DF104", "sizeof(S)", "struct S { int _a; unsafe int M() => sizeof(S); }")]
    [InlineData("DF104", "\"a\".Show", "static class C { static void Show(this string s) { } static Action M() => \"a\".Show; }")]
    [InlineData("DF104", "M", "class ModuleInitializerAttribute : Attribute { } class C { [ModuleInitializer] internal static void M() { } }")]
    [InlineData("DF105", "checked", "class C { int M(int x) => checked(x + 1); }")]
    [InlineData("DF105", "checked", "class C { void M(int x) { checked { x++; } } }")]
    [InlineData("DF106", "M", "class B { public virtual int M() => 1; } class C : B { public new int M() => 2; }")]
    [InlineData("DF106", "2", "class B { public virtual int P => 1; } class C : B { public new int P => 2; }")]
    [InlineData("DF106", "Dispose", "class B : IDisposable { public void Dispose() { } } class C : B { private new void Dispose() { } }")]
    [InlineData("DF106", "C", "class B : IDisposable { void IDisposable.Dispose() { } } class C : B, IDisposable { public void Dispose() { } }")]
    [InlineData("DF107", "global", "class C : IDisposable { void global::System.IDisposable.Dispose() { } }")]
    [InlineData("DF108", "X", "class A { static int X = B.Y + 1; } class B { public static int Y = 5; }")]
    [InlineData("DF108", "X", "class A { static int X { get; } = B.Y; class B { public static int Y { get; } = 5; } }")]
    [InlineData("DF108", "X", "class A { static object X = new B(); } class B { static int[] T = [1]; int _first = First(); static int First() => T[0]; }")]
    [InlineData("DF108", "A", "class A { static A() { _ = B.Y; } } class B { public static int Y; static B() { Y = 5; } }")]
    [InlineData("DF109", "(int)u", "class C { int M(uint u) => (int)u >> 4; }")]
    [InlineData("DF109", "(int)u", "class C { int M(uint u) => (int)u; }")]
    [InlineData("DF109", "(long)u", "class C { void M(ulong u) => M((long)u); void M(long x) { } }")]
    [InlineData("DF109", "(int)(u >> 28) - 20", "class C { double M(uint u) => (int)(u >> 28) - 20; }")]
    [InlineData("DF109", "p1 * x", "class C { long M(ushort p1, long x) => (p1 * x) >> 33; }")]
    [InlineData("DF109", "u - 21L", "class C { long M(uint u) => (u - 21L) % 5; }")]
    [InlineData("DF109", "wide - 21", "class C { double M(byte b) { long wide = b; return wide - 21; } }")]
    [InlineData("DF109", "0x80000000L - x", "class C { double M(long x) => 0x80000000L - x; }")]
    [InlineData("DF110", "\"0.00\"", "class C { string M(double x) => x.ToString(\"0.00\"); }")]
    [InlineData("DF110", ":00", "class C { string M(int x) => $\"{x:00}\"; }")]
    [InlineData("DF111", "\"a\\0b\"", "class C { string M() => \"a\\0b\"; }")]
    [InlineData("DF113", "when (e is ArgumentException)", "class C { void M() { try { M(); } catch (Exception e) when (e is ArgumentException) { } } }")]
    public async Task What_goes_wrong_on_nanoCLR_is_one_error_at_its_place(string id, string place, string source)
    {
        Diagnostic error = Assert.Single(await Analyze(source));

        Assert.Equal((id, DiagnosticSeverity.Error), (error.Id, error.Severity));
        Assert.Equal(place, error.Location.SourceTree.ToString().Substring(error.Location.SourceSpan.Start, error.Location.SourceSpan.Length));
    }

    [Theory]
    [InlineData("/// <summary><see cref=\"Func{T}\"/></summary>\nclass C { event Action E; void M() { var a = () => { }; E += a; } }")]
    [InlineData("class C { int[][] _rows = [[1], [2]]; const int K = checked(1 + 2) + sizeof(int); }")]
    [InlineData("interface I { static int M() => 1; int P { get; } event Action E; }")]
    [InlineData("class B { public int M() => 1; public virtual int N() => 1; } class C : B { public new int M() => 2; public new string N() => \"\"; }")]
    [InlineData("class B : IDisposable { public virtual void Dispose() { } } class C : B { public override void Dispose() { } public void Dispose(int x) { } }")]
    [InlineData("class C : global::System.IDisposable { void System.IDisposable.Dispose() { } }")]
    [InlineData("class A { static int Y = 5; static int X = Y + B.K + B.Zero; static Action Later = () => B.Z++; } class B { public const int K = 1; public static int Z = 1, Zero; }")]
    [InlineData("class C { static string Text = string.Empty; }")]
    [InlineData("class C { int M(uint u) => (-1 & (int)u) >> 4; int N(uint u) => (int)(long)u; }")]
    [InlineData("class C { long M(ushort p1, long x) => (x * p1) >> 33; double N(byte[] b) => (b[0] << 24 | b[1]) - 200; }")]
    [InlineData("class C { int _kept; int M(uint u) { _kept = (int)u; return (int)(u >> 8) + 1; } int N(uint u) => (int)(u & 0xFFFF); }")]
    [InlineData("class C { long M(byte[] b) => (long)b[0] << 32 | b[1]; int N(int x) => (int)((uint)x * 3); uint O(uint u) => (u - 5) >> 1; }")]
    [InlineData("class C { string M(int x, DateTime t) => $\"{x:X2} {x,4} {1.5:F1} {t:yyyy}\" + x.ToString(\"d3\") + '\\0'; }")]
    [InlineData("class C { void M(int x) { try { switch (x) { case 1 when x > 0: break; } } catch (ArgumentException) { throw; } } }")]
    public async Task What_runs_on_nanoCLR_is_left_alone(string source) => Assert.Empty(await Analyze(source));

    [Theory]
    [InlineData(255, "class C { # }", "static int F#;")]
    [InlineData(255, "class C { # }", "int P# { get; }")]
    [InlineData(255, "class C { void M() { # } }", "int v# = 0;")]
    [InlineData(255, "class C { int M(int x) => x switch { # _ => 0 }; }", "# => #,")]
    [InlineData(128, "class C { void M(int x) { switch (x) { # } } }", "case 2 * #: break;")]
    [InlineData(8191, "class C { long[] _table = { # }; }", "#,")]
    [InlineData(8191, "class C { double[] _table = [ # ]; }", "#,")]
    public async Task A_count_may_reach_its_limit_and_not_pass_it(int limit, string frame, string item)
    {
        string With(int count) => frame.Replace("#", string.Concat(Enumerable.Range(0, count).Select(i => item.Replace("#", $"{i}"))));

        Assert.Empty(await Analyze(With(limit)));
        Assert.Equal("DF112", Assert.Single(await Analyze(With(limit + 1))).Id);
    }

    [Theory]
    [InlineData("class C { # static void A() { } void B() { lock (typeof(C)) { } } }")]
    [InlineData("class C { static int P { # get => 1; } static void B() { lock ((object)typeof(C)) { } } }")]
    [InlineData("class C { # static void A() { } } class D { void B() => System.Threading.Monitor.Enter(typeof(C)); }")]
    public async Task A_lock_on_a_type_with_a_static_synchronized_method_is_a_warning(string source)
    {
        Diagnostic warning = Assert.Single(await Analyze(source.Replace("#", Synchronized)));

        Assert.Equal(("DF115", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.Equal("typeof(C)", warning.Location.SourceTree.ToString().Substring(warning.Location.SourceSpan.Start, warning.Location.SourceSpan.Length));
    }

    [Theory]
    [InlineData("class C { # void A() { } void B() { lock (this) { } lock (typeof(C)) { } } }")]
    [InlineData("class C { # static void A() { } # static void B() { lock (typeof(D)) { } } } class D { static void E() { } }")]
    [InlineData("class C { # static void A() { } bool B(object o) => Equals(typeof(C), o); }")]
    public async Task Locks_that_are_the_same_on_both_runtimes_are_left_alone(string source) =>
        Assert.Empty(await Analyze(source.Replace("#", Synchronized)));

    [Fact]
    public async Task A_message_names_the_cause_and_the_fix()
    {
        Diagnostic error = Assert.Single(await Analyze("class C { long M(ushort p1, long x) => (p1 * x) >> 33; }"));

        Assert.Equal(
            "On nanoCLR v1 this value stays unsigned, as 'p1' is, so '>>', '%' and conversions go wrong when it is negative: start from a signed variable, or write '-1 & (p1 * x)'",
            error.GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task A_library_s_generic_method_is_found_where_its_type_argument_is_inferred()
    {
        MetadataReference library = Compile("public class L { public static T Same<T>(T x) => x; }", NanoCore).WithAssemblyName("L").ToImage();

        Assert.Equal(["DF101", "DF101"], (await Analyze("class C { int M() => L.Same(1) + L.Same<int>(2); }", NanoCore, library)).Select(error => error.Id));
    }

    [Theory]
    [InlineData("NFUnitTest", 0)]
    [InlineData("MyTests", 1)]
    public async Task Tests_belong_in_NFUnitTest(string assembly, int errors)
    {
        MetadataReference framework = Compile("public class TestClassAttribute : Attribute { }").WithAssemblyName("nanoFramework.TestFramework").ToImage();

        IEnumerable<Diagnostic> found = await Analyze(Compile("[TestClass] class C { }", NanoCore, framework).WithAssemblyName(assembly));

        Assert.Equal(Enumerable.Repeat("DF114", errors), found.Select(error => error.Id));
    }

    [Fact]
    public async Task Generated_code_is_checked() =>
        Assert.Equal("DF102", Assert.Single(await Analyze("// <auto-generated/>\nclass C { int[,] _grid; }")).Id);

    [Fact]
    public async Task Code_for_dotnet_is_not_checked() =>
        Assert.Empty(await Analyze("class C<T> { int[,] _grid; }", MetadataReference.CreateFromFile(typeof(object).Assembly.Location)));

    [Fact]
    public void Every_error_is_documented()
    {
        IEnumerable<string> headings = File.ReadLines(Repository.PathOf("docs/errors-nanoclr.md")).Where(line => line.StartsWith("## DF", StringComparison.Ordinal));

        Assert.Equal(new NanoClrAnalyzer().SupportedDiagnostics.Select(error => $"## {error.Id}: {error.Title}"), headings);
    }

    private static CSharpCompilation Compile(string source, params MetadataReference[] references) => CSharpCompilation.Create(
        "App",
        [CSharpSyntaxTree.ParseText(source + "\n"), CSharpSyntaxTree.ParseText("global using System;")],
        references.Length == 0 ? [NanoCore] : references,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

    private static Task<IEnumerable<Diagnostic>> Analyze(string source, params MetadataReference[] references) => Analyze(Compile(source, references));

    private static async Task<IEnumerable<Diagnostic>> Analyze(CSharpCompilation compilation)
    {
        Assert.DoesNotContain(compilation.GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return await compilation.WithAnalyzers([new NanoClrAnalyzer()]).GetAnalyzerDiagnosticsAsync();
    }
}

file static class CompilationExtensions
{
    public static MetadataReference ToImage(this CSharpCompilation compilation)
    {
        using var image = new MemoryStream();
        Assert.True(compilation.Emit(image, options: new(runtimeMetadataVersion: "v4.0.30319")).Success);
        return MetadataReference.CreateFromImage(image.ToArray());
    }
}
