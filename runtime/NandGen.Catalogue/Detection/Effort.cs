namespace NandGen.Detection;

/// <summary>How long detection may search before it gives up.</summary>
internal enum Effort
{
    /// <summary>Every likely size and form, and unknown codes.</summary>
    Full,

    /// <summary>As <see cref="Full"/>, but with a third of the work.</summary>
    Brief,

    /// <summary>No unknown code is looked for.</summary>
    KnownFamilies,
}
