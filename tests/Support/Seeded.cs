using CsCheck;

namespace DeviceFramework.Tests.Support;

/// <summary>Property tests that try the same cases on every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void Holds<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (ulong index = 0; index < (ulong)count; index++)
        {
            string seed = new PCG(1, index * 0x9E3779B97F4A7C15).ToString();
            try
            {
                cases.Sample(property, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                // Again with time to shrink, for a failure that can be read.
                cases.Sample(property, seed: seed, iter: 10_000, threads: 1);
                throw;
            }
        }
    }
}
