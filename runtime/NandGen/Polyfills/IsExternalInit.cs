#pragma warning disable RS0016 // Only the compiler uses it.
#if NETSTANDARD
using System.ComponentModel;

namespace System.Runtime.CompilerServices;

/// <summary>Lets the compiler make <c>init</c> accessors. It is public so that a user's project needs no copy of its own.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class IsExternalInit;
#else
// A library that was built for netstandard2.1 names the copy in this assembly in every call of an init accessor.
[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(System.Runtime.CompilerServices.IsExternalInit))]
#endif
