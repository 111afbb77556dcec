using System.Reflection;
using DeviceFramework.Conformance;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Runs the conformance suite on every chip's subjects.</summary>
public sealed class ConformanceTests
{
    private static readonly Assembly Here = typeof(ConformanceTests).Assembly;

    public static TheoryData<string> Subjects => [.. ConformanceSubject.FindAll(Here).Select(subject => subject.Name).Order()];

    public static TheoryData<string, TargetProfile> SubjectsOnTargets =>
    [
        .. from subject in ConformanceSubject.FindAll(Here)
           from profile in new[] { TargetProfile.Esp32, TargetProfile.Stm32, TargetProfile.Linux }
           where !(subject.Name == "Bno055I2cSubject" && profile == TargetProfile.Esp32) // Bno055TargetTests shows why.
           select (subject.Name, profile),
    ];

    [Theory(SkipTestWithoutData = true)]
    [MemberData(nameof(Subjects))]
    public void Conforms(string subject)
    {
        ConformanceReport report = ConformanceSuite.Run(Find(subject));

        TestContext.Current.TestOutputHelper.WriteLine(report.ToString());
        report.ThrowIfFailed();
        Assert.True(report.Faults > 0, "No fault struck, so the subject's steps make no transfer.");
    }

    [Theory(SkipTestWithoutData = true)]
    [MemberData(nameof(SubjectsOnTargets))]
    public void ConformsWithinATargetsLimits(string subject, TargetProfile profile)
    {
        ConformanceReport report = ConformanceSuite.Run(Find(subject), profile, stride: 7);

        report.ThrowIfFailed();
        Assert.True(report.Faults > 0, "No fault struck, so the subject's steps make no transfer.");
    }

    [Fact]
    public async Task TheSoakFindsNoWrongValueAndNoGrowth()
    {
        SkipUnlessAllChipsAreBuilt();

        string output = await Dotnet.In(Repository.Root, $"tests/Soak/bin/{Dotnet.Configuration}/net10.0/Soak.dll").Succeeds();

        Assert.All(ConformanceSubject.FindAll(Here), subject => Assert.Matches($@"\n{subject.Name} +35,000 +[1-9]", output));
    }

    [Fact]
    public void EveryDriverHasASubject()
    {
        SkipUnlessAllChipsAreBuilt();
        string[] subjects = [.. ConformanceSubject.FindAll(Here).Select(subject => subject.Name)];

        string[] without = [.. Directory.GetDirectories(Repository.PathOf("drivers"))
            .Select(Path.GetFileName)
            .Where(family => !subjects.Any(subject => subject.StartsWith(family, StringComparison.Ordinal)))];

        Assert.True(without.Length == 0, $"No subject's name starts with {string.Join(", ", without)}. Add one in the chip's Tests/Subjects folder.");
    }

    [Theory(SkipTestWithoutData = true)]
    [MemberData(nameof(Subjects))]
    public void HasALateAndAWarmStart(string subject)
    {
        Type type = Find(subject).GetType();

        // The suite skips either start for a subject that does not override its hook.
        Assert.All(["OpenLate", "Reattach"], hook =>
            Assert.NotEqual(typeof(ConformanceSubject), type.GetMethod(hook, BindingFlags.Instance | BindingFlags.NonPublic).DeclaringType));
    }

    private static void SkipUnlessAllChipsAreBuilt()
    {
        string chip = Here.GetCustomAttributes<AssemblyMetadataAttribute>().Single(metadata => metadata.Key == "Chip").Value;
        Assert.SkipUnless(chip == "all", $"Only {chip} was built.");
    }

    private static ConformanceSubject Find(string name) => ConformanceSubject.FindAll(Here).Single(subject => subject.Name == name);
}
