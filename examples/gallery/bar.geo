// The water in a flume 0.4 m deep, over a bar. Make the mesh with: gmsh -2 bar.geo && gzip -9nf bar.msh
DefineConstant[scale = 1, layers = 1];

// The bed is straight between these stations, and up to each the columns have the width given.
x[] =     {  -2,    6,   10,   12,   14,   15,   17, 21.5,   24,   29};
bed[] =   {-0.4, -0.4, -0.2, -0.1, -0.1, -0.2, -0.4, -0.4, -0.4, -0.4};
width[] = {   0,    1,  0.6,  0.3, 0.13, 0.13,  0.2, 0.25,  0.5,    1};
last = #x[] - 1;

For i In {0 : last}
  Point(1 + i) = {x[i], bed[i], 0};
  Point(101 + i) = {x[i], 0, 0};
  Line(200 + i) = {1 + i, 101 + i};
  Transfinite Curve{200 + i} = layers + 1;
EndFor
For i In {1 : last}
  Line(i) = {i, 1 + i};
  Line(100 + i) = {100 + i, 101 + i};
  Transfinite Curve{i, 100 + i} = Round((x[i] - x[i - 1]) / (scale * width[i])) + 1;
  Curve Loop(i) = {i, 200 + i, -(100 + i), -(199 + i)};
  Plane Surface(i) = {i};
  Transfinite Surface{i};
EndFor

Physical Curve("bottom") = {1 : last};
Physical Curve("surface") = {101 : 100 + last};
Physical Curve("left") = {200};
Physical Curve("right") = {200 + last};
Physical Surface("liquid") = {1 : last};
