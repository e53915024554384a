// Times each BCH family's codec against the plain layout, `nandgen detect` against `cp`, and how soon it gives up on a file with no
// layout. An argument, codecs, detection or nothing-found, runs one. It needs Linux, and 3 GiB in the temporary folder.
// NANDGEN_PROGRAM names another build to time, such as the native one, and NANDGEN_EARLIER a release to compare CPU time with.
using NandGen.Benchmarks.Layouts;

if (!OperatingSystem.IsLinux())
{
    Console.Error.WriteLine("This benchmark needs Linux, for cp and for a process's peak memory.");
    return 2;
}

if (args is [] or ["codecs"])
{
    Codecs.Compare();
}

if (args is [] or ["detection"])
{
    Detection.Compare();
}

if (args is [] or ["nothing-found"])
{
    NothingFound.Measure();
}

return 0;
