using System.Reflection;
using AssertDouble = nanoFramework.TestFramework.Assert;
using AssertFailedException = nanoFramework.TestFramework.AssertFailedException;

namespace DeviceFramework.Portable.Tests;

/// <summary>Runs each test under tests/Portable as TestFramework's launcher does on a board: found by its attributes, with no instance.</summary>
public class PortableTests
{
    private static readonly Dictionary<string, MethodInfo> Methods = typeof(ModeTests).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(nanoFramework.TestFramework.TestClassAttribute)))
        .SelectMany(type => type.GetMethods())
        .Where(method => method.IsDefined(typeof(nanoFramework.TestFramework.TestMethodAttribute)))
        .ToDictionary(method => $"{method.DeclaringType.Name}.{method.Name}");

    public static IEnumerable<TheoryDataRow<string>> Names => Methods.Keys.Select(name => new TheoryDataRow<string>(name) { Label = name });

    [Theory]
    [MemberData(nameof(Names))]
    public void Passes(string name) => Methods[name].CreateDelegate<Action>()();

    [Fact]
    public void Each_assertion_of_the_double_can_fail()
    {
        Action[] wrong =
        [
            () => AssertDouble.IsTrue(false),
            () => AssertDouble.IsFalse(true),
            () => AssertDouble.AreEqual(1, 2),
            () => AssertDouble.AreEqual(1L, 2L),
            () => AssertDouble.AreEqual("a", "A"),
            () => AssertDouble.AreSame(new object(), new object()),
            () => AssertDouble.Contains("ab", "a"),
        ];

        Assert.All(wrong, assertion => Assert.Throws<AssertFailedException>(assertion));
    }
}
