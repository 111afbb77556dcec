using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Tests;

/// <summary>Whatever legal code the generator is given, the result compiles or has one error of ours.</summary>
public class RandomCodeTests
{
    private const int Programs = 400;

    [Fact]
    public void Random_logic_modes_and_names_compile_or_get_one_error()
    {
        int clean = 0;
        List<string> failures = [];
        for (int seed = 0; seed < Programs; seed++)
        {
            string source = new RandomProgram(seed).Source;

            // Chance also makes code that is illegal by itself, such as two members of one name.
            if (Build.Compile("App", Build.DotNet, source).GetDiagnostics(TestContext.Current.CancellationToken).Any(IsError))
            {
                continue;
            }

            var build = new Build(Build.DotNet, source);
            var problems = build.Problems.Where(problem => IsError(problem) || IsInGeneratedCode(problem) || problem.Id == "CS8785").ToList();
            bool isOurs = problems.Count == 0 || (problems.Count == 1 && problems[0].Id.StartsWith("DF", StringComparison.Ordinal));
            if (!isOurs)
            {
                failures.Add($"Seed {seed}: {problems[^1]}\n    {LineOf(problems[^1])}");
            }

            clean += problems.Count == 0 ? 1 : 0;
        }

        Assert.True(failures.Count == 0, string.Join("\n", failures));
        Assert.True(clean > Programs / 4, $"Only {clean} programs had no error, so little generated code was compiled.");
    }

    private static string LineOf(Diagnostic problem) =>
        problem.Location.SourceTree?.GetText().Lines.GetLineFromPosition(problem.Location.SourceSpan.Start).ToString().Trim();

    private static bool IsError(Diagnostic problem) => problem.Severity == DiagnosticSeverity.Error;

    private static bool IsInGeneratedCode(Diagnostic problem) => problem.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true;
}
