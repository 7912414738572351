using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>One independent term of a field, which is a linear map of a stream of normals.</summary>
internal abstract unsafe class FieldTerm
{
    /// <summary>About the memory that a draw works in.</summary>
    public abstract double WorkBytes { get; }

    /// <summary>Writes the term to the field, or adds it to what is there.</summary>
    public abstract void Draw(Noise noise, int stream, double* field, bool add, CancellationToken cancellation);

    /// <summary>Frees its native memory now, without waiting for the collector. It cannot draw afterwards.</summary>
    public virtual void Free() { }
}
