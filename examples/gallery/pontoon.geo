// A pontoon 0.6 m wide with a draught of 0.15 m and round bilges, in a flume 0.6 m deep. Only the
// water is drawn. Make the mesh with: gmsh -2 pontoon.geo && gzip -9nf pontoon.msh
DefineConstant[near = 0.08, far = 0.6];
half = 0.3; draught = 0.15; bilge = 0.1; depth = 0.6;
Point(1) = {-6, -depth, 0}; Point(2) = {6, -depth, 0}; Point(3) = {6, 0, 0};
Point(4) = {half, 0, 0}; Point(5) = {half, bilge - draught, 0}; Point(6) = {half - bilge, -draught, 0};
Point(7) = {bilge - half, -draught, 0}; Point(8) = {-half, bilge - draught, 0}; Point(9) = {-half, 0, 0};
Point(10) = {-6, 0, 0};
Point(11) = {half - bilge, bilge - draught, 0}; Point(12) = {bilge - half, bilge - draught, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4};
Line(4) = {4, 5}; Circle(5) = {5, 11, 6}; Line(6) = {6, 7}; Circle(7) = {7, 12, 8}; Line(8) = {8, 9};
Line(9) = {9, 10}; Line(10) = {10, 1};
Curve Loop(1) = {1 : 10};
Plane Surface(1) = {1};

Physical Curve("bottom") = {1};
Physical Curve("right") = {2};
Physical Curve("surface") = {3, 9};
Physical Curve("pontoon") = {4 : 8};
Physical Curve("left") = {10};
Physical Surface("liquid") = {1};

// Cells grow away from the hull.
Field[1] = MathEval;
Field[1].F = Sprintf("min(%g, %g + 0.5 * ((abs(x) - 0.25)^2 + (y + 0.05)^2)^0.5)", far, near);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 4;
