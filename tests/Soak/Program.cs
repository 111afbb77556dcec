using System.CommandLine;
using DeviceFramework.Conformance;
using DeviceFramework.Soak;

Option<int> each = new("--each") { Description = "How many operations each subject gets.", DefaultValueFactory = _ => 35_000 };
Option<int?> operations = new("--operations") { Description = "A total to share among the subjects, in place of --each." };
Option<double> faultRate = new("--fault-rate") { Description = "The chance of a fault in each transfer.", DefaultValueFactory = _ => 0.01 };
Option<int> seed = new("--seed") { Description = "The same seed gives the same run.", DefaultValueFactory = _ => 1 };
Option<string> only = new("--subject") { Description = "Only subjects whose name starts with this." };
RootCommand command = new("Runs every driver under random faults. Fails on a wrong value, or if memory grows.") { each, operations, faultRate, seed, only };
command.SetAction(parsed =>
{
    ConformanceSubject[] all = [.. ConformanceSubject.FindAll(typeof(SoakRun).Assembly).OrderBy(subject => subject.Name)];
    ConformanceSubject[] subjects = [.. all.Where(subject => subject.Name.StartsWith(parsed.GetValue(only) ?? "", StringComparison.OrdinalIgnoreCase))];
    long total = parsed.GetValue(operations) ?? ((long)parsed.GetValue(each) * subjects.Length);
    string problem =
        subjects.Length == 0 ? $"No subject matches. There are: {string.Join(", ", all.Select(subject => subject.Name))}."
        : total is < 1 or > int.MaxValue ? $"The run must have from 1 to {int.MaxValue:N0} operations in all."
        : parsed.GetValue(faultRate) is not (>= 0 and <= 1) ? "--fault-rate is from 0 to 1."
        : null;
    if (problem != null)
    {
        Console.Error.WriteLine(problem);
        return 2;
    }

    ConformanceSoak[] soaks = [.. subjects.Select(subject => new ConformanceSoak(subject, parsed.GetValue(seed), parsed.GetValue(faultRate)))];
    return SoakRun.Run(soaks, (int)total) ? 0 : 1;
});
return command.Parse(args).Invoke();
