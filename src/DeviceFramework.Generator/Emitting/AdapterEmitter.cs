using System.Text.RegularExpressions;
using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the small classes behind the other interfaces that users declare: pins, and policies' hosts.</summary>
internal sealed class AdapterEmitter(Scope scope, TimeEmitter time, StartEmitter start)
{
    /// <summary>The adapter's name: <c>RadioResetPinAdapter</c> for <c>Radio.IResetPin</c>.</summary>
    public static string ClassFor(Scope scope, InterfaceFacts face) =>
        scope.Names.For(face.FullName, Regex.Replace(face.Name, @"\bI(?=[A-Z][a-z])|\.", "") + "Adapter");

    public void Classes(CodeWriter writer)
    {
        var pins = scope.Plan.Constructors
            .SelectMany(constructor => constructor.LogicParameters.Concat(constructor.DialectParameters))
            .Where(parameter => Pins.TypeOf(parameter) is not null)
            .GroupBy(parameter => parameter.Interface!.FullName, (_, same) => same.First());
        foreach (Parameter pin in pins)
        {
            Pin(writer, pin.Interface!, Pins.TypeOf(pin)!);
        }

        foreach (PolicyPlan policy in scope.Plan.Policies.Where(policy => policy.Host is not null).GroupBy(policy => policy.Host!.FullName, (_, same) => same.First()))
        {
            scope.NestedClass(writer, ClassFor(scope, policy.Host!), policy.Host!.FullName, () =>
            {
                foreach (Member member in policy.Host.Members)
                {
                    HostMember(writer, policy, Shape.Of(member, Shape.HostMembers)!);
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
            foreach (Member member in pin.Members)
            {
                Shape shape = Shape.Of(member, Pins.Members)!;
                if (member.Kind == MemberKind.Event)
                {
                    writer.Mirror("public", member, access => writer.Line(access.On("_pin")));
                }
                else
                {
                    writer.Implement(shape, $"_pin.{shape.Call()}");
                }
            }
        });
    }

    private void HostMember(CodeWriter writer, PolicyPlan policy, Shape shape)
    {
        ConnectionLink connection = scope.Plan.Wiring.Connection;
        switch (shape.Name)
        {
            case nameof(Shape.Start):
                writer.Block(Declarations.Header(shape), () => start.StartFor(writer));
                break;
            case nameof(Shape.Recover):
                writer.Block(Declarations.Header(shape), () => start.RecoverFor(writer, policy));
                break;
            case nameof(Shape.Reopen) when connection.Has(shape):
                writer.Implement(shape, connection.Call(scope.Outer + scope.Connection, shape));
                break;
            case nameof(Shape.Reopen):
                writer.Block(Declarations.Header(shape), "// This connection has nothing to reopen.");
                break;
            case "Name":
                writer.Implement(shape, $"\"{scope.Plan.Facts.Shell.Name}\"");
                break;
            default:
                writer.Implement(shape, time.Member(scope.Outer, shape));
                break;
        }
    }
}
