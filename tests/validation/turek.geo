// The channel of Schaefer and Turek. The cylinder is a regular polygon with a vertex at its front.
DefineConstant[sides = 16, far = 0.12];
near = 2 * Pi * 0.05 / sides;

Point(1) = {0, 0, 0, far / 1.5};
Point(2) = {2.2, 0, 0, 1.5 * far};
Point(3) = {2.2, 0.41, 0, 1.5 * far};
Point(4) = {0, 0.41, 0, far / 1.5};
For i In {1 : 4}
  Line(i) = {i, i % 4 + 1};
EndFor
For i In {0 : sides - 1}
  Point(10 + i) = {0.2 + 0.05 * Cos(2 * Pi * i / sides), 0.2 + 0.05 * Sin(2 * Pi * i / sides), 0, near};
EndFor
For i In {0 : sides - 1}
  Line(10 + i) = {10 + i, 10 + (i + 1) % sides};
EndFor
Transfinite Curve{10 : 9 + sides} = 2;

Curve Loop(1) = {1 : 4};
Curve Loop(2) = {10 : 9 + sides};
Plane Surface(1) = {1, 2};

Physical Curve("walls") = {1, 3};
Physical Curve("outlet") = {2};
Physical Curve("inlet") = {4};
Physical Curve("cylinder") = {10 : 9 + sides};
Physical Surface("fluid") = {1};
