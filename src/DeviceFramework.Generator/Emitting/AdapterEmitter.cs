using System.Text.RegularExpressions;
using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the small classes behind the other interfaces that users declare: pins, and policies' hosts.</summary>
internal sealed class AdapterEmitter(Scope scope, TimeEmitter time, LifetimeEmitter lifetime)
{
    /// <summary>The adapter's name: <c>RadioResetPinAdapter</c> for <c>Radio.IResetPin</c>.</summary>
    public static string ClassFor(Scope scope, InterfaceFacts face) =>
        scope.Names.For(face.FullName, Regex.Replace(face.Name, @"\bI(?=[A-Z][a-z])|\.", "") + "Adapter");

    public void Classes(CodeWriter writer)
    {
        var pins = scope.Plan.Constructors
            .SelectMany(constructor => constructor.LogicParameters.Concat(constructor.DialectParameters))
            .Where(parameter => ConstructorPlan.PinType(parameter) is not null)
            .GroupBy(parameter => parameter.Interface!.FullName, (_, same) => same.First());
        foreach (Parameter pin in pins)
        {
            Pin(writer, pin.Interface!, ConstructorPlan.PinType(pin)!);
        }

        foreach (InterfaceFacts host in scope.Plan.Policies.Select(policy => policy.Host).OfType<InterfaceFacts>().Distinct())
        {
            scope.NestedClass(writer, ClassFor(scope, host), host.FullName, () =>
            {
                foreach (Member member in host.Members)
                {
                    HostMember(writer, Shape.Of(member, Shape.HostMembers)!);
                }
            });
        }
    }

    private void Pin(CodeWriter writer, InterfaceFacts pin, string frameworkPin)
    {
        string name = ClassFor(scope, pin);
        writer.Block($"private sealed class {name} : {pin.FullName}", () =>
        {
            writer.Line($"private readonly {frameworkPin} _pin;");
            writer.Gap();
            writer.Method($"public {name}({frameworkPin} pin)", "_pin = pin;");
            foreach (Shape shape in pin.Members.Select(member => Shape.Of(member, Shape.PinMembers)!))
            {
                writer.Implement(shape, $"_pin.{shape.Call()}");
            }
        });
    }

    private void HostMember(CodeWriter writer, Shape shape)
    {
        ConnectionLink connection = scope.Plan.Wiring.Connection;
        if (shape == Shape.Recover)
        {
            writer.Block(Declarations.Header(shape), () => lifetime.RecoverForPolicy(writer));
        }
        else if (shape == Shape.Reopen)
        {
            writer.Method(Declarations.Header(shape), connection.Has(shape) ? connection.Call(scope.Outer + scope.Connection, shape) + ";" : "// This connection has nothing to reopen.");
        }
        else if (shape == Shape.ClockStep)
        {
            writer.Implement(shape, time.Step(scope.Outer));
        }
        else
        {
            writer.Implement(shape, shape == Shape.Wait ? time.Wait(scope.Outer) : shape == Shape.Milliseconds ? time.Now(scope.Outer) : $"\"{scope.Plan.Facts.Shell.Name}\"");
        }
    }
}
