using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>The ways in which a logic asks to be disposed.</summary>
internal static class Disposal
{
    public const string Disposable = "global::System.IDisposable";
    public const string AsyncDisposable = "global::System.IAsyncDisposable";

    public static bool IsSynchronous(TypeFacts logic) => logic.FindInstance(Shape.Dispose.Text) is not null || logic.Interfaces.Contains(Disposable);

    public static bool IsAsynchronous(TypeFacts logic) =>
        logic.FindInstance(Shape.DisposeAsync.Text) is { TypeKey: "global::System.Threading.Tasks.ValueTask" } || logic.Interfaces.Contains(AsyncDisposable);
}
