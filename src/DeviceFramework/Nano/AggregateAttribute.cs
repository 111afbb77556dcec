// The metadata processor keeps a use of another assembly's excluded attribute unless the build names it, and the
// program then never starts. Being conditional on a symbol that nobody defines, [Aggregate] is not emitted in the
// first place, so an .nfproj needs no setting. mscorlib's ConditionalAttribute is for methods only, hence this one.
#pragma warning disable CS0436, IDE0161

namespace DeviceFramework
{
    [System.Diagnostics.Conditional("DEVICEFRAMEWORK_KEEP_ATTRIBUTES")]
    public sealed partial class AggregateAttribute;
}

namespace System.Diagnostics
{
    [AttributeUsage(AttributeTargets.Class)]
    [Runtime.CompilerServices.ExcludeType]
    internal sealed class ConditionalAttribute(string conditionString) : Attribute
    {
        public string ConditionString { get; } = conditionString;
    }
}
