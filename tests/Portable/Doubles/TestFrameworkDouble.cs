// A double of the part of nanoFramework.TestFramework 3.0.77 that the portable tests use. On a board they have the real one.
using System;

namespace nanoFramework.TestFramework;

[AttributeUsage(AttributeTargets.Class)]
public sealed class TestClassAttribute : Attribute;

[AttributeUsage(AttributeTargets.Method)]
public sealed class TestMethodAttribute : Attribute;

public sealed class AssertFailedException(string message) : Exception(message);

public static class Assert
{
    public static void IsTrue(bool condition, string message = "") => Check(condition, "Assert.IsTrue failed. " + message);

    public static void IsFalse(bool condition, string message = "") => Check(!condition, "Assert.IsFalse failed. " + message);

    public static void AreEqual(int expected, int actual) => AreEqual(expected.ToString(), actual.ToString());

    public static void AreEqual(long expected, long actual) => AreEqual(expected.ToString(), actual.ToString());

    public static void AreEqual(string expected, string actual) => Check(expected == actual, "Expected <" + expected + ">, got <" + actual + ">.");

    public static void AreSame(object expected, object actual) => Check(ReferenceEquals(expected, actual), "Assert.AreSame failed.");

    public static void Contains(string expected, string value) => Check(value.Contains(expected), "<" + value + "> does not contain <" + expected + ">.");

    private static void Check(bool condition, string message)
    {
        if (!condition)
        {
            throw new AssertFailedException(message);
        }
    }
}
