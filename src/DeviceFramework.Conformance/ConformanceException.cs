using System;

namespace DeviceFramework.Conformance;

/// <summary>A driver gave a wrong value, or otherwise failed the suite.</summary>
/// <param name="message">What was expected, and what happened.</param>
public sealed class ConformanceException(string message) : Exception(message);
