// The channel of the `cylinder` example: [-8, 26] x [-7, 3], filled to x2 = 0, with a cylinder of
// diameter 1 at (0, -3). cylinder.msh.gz is made from it:
//
//   gmsh -2 cylinder.geo -format msh41 && gzip -9n cylinder.msh
//
// Add `-setnumber scale 2` for cells twice as large.
DefineConstant[ scale = 1 ];
size = 0.855 * scale; // gives about the paper's 3104 triangles

Point(1) = {-8, -7, 0}; Point(2) = {26, -7, 0};
Point(3) = {-8, 0, 0};  Point(4) = {26, 0, 0};
Point(5) = {-8, 3, 0};  Point(6) = {26, 3, 0};
Line(1) = {1, 2}; Line(2) = {3, 4}; Line(3) = {5, 6};
Line(4) = {1, 3}; Line(5) = {3, 5}; Line(6) = {2, 4}; Line(7) = {4, 6};

Point(7) = {0, -3, 0}; Point(8) = {0.5, -3, 0}; Point(9) = {0, -2.5, 0};
Point(10) = {-0.5, -3, 0}; Point(11) = {0, -3.5, 0};
Circle(8) = {8, 7, 9}; Circle(9) = {9, 7, 10}; Circle(10) = {10, 7, 11}; Circle(11) = {11, 7, 8};

Curve Loop(1) = {1, 6, -2, -4}; Curve Loop(2) = {8:11}; Curve Loop(3) = {2, 7, -3, -5};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {3};

Physical Curve("inlet") = {4, 5};
Physical Curve("outlet") = {6, 7};
Physical Curve("bottom") = {1};
Physical Curve("top") = {3};
Physical Curve("cylinder") = {8:11};
Physical Surface("liquid") = {1};
Physical Surface("gas") = {2};

// Cells grow away from the cylinder, from its wake, and from the water surface.
Field[1] = MathEval;
Field[1].F = Sprintf("%g * (0.075 + 0.25 * (Sqrt(x^2 + (y + 3)^2) - 0.5))", size);
Field[2] = MathEval;
Field[2].F = Sprintf("%g * (0.27 + 0.018 * Abs(x) + 0.25 * (Abs(x) - x) + 0.06 * (y + 3)^2)", size);
Field[3] = MathEval;
Field[3].F = Sprintf("%g * (0.55 + 0.5 * Abs(y))", size);
Field[4] = Min;
Field[4].FieldsList = {1, 2, 3};
Background Field = 4;
Mesh.MeshSizeMax = 1.5 * size;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
