namespace Spartan.Simulation;

/// <summary>What a grid's value stands for.</summary>
public enum Support
{
    /// <summary>The field at the cell's centre.</summary>
    Point,

    /// <summary>The mean of the field over the cell. A nugget averages to 0.</summary>
    Cell,
}
