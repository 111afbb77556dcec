namespace System.Runtime.CompilerServices;

/// <summary>On nanoFramework this attribute keeps a type out of flash. Here it only has to exist.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ExcludeTypeAttribute : Attribute;
