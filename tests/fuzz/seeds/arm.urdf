<?xml version="1.0"?>
<robot name="arm">
<material name="red"><color rgba="1 0 0 0.5"/></material>
<link name="a"><visual><origin xyz="0 0 1" rpy="0 0.5 0"/>
<geometry><box size="1 2 3"/></geometry><material name="red"/></visual></link>
<link name="b"><visual><geometry><mesh filename="package://arm/b.obj" scale="1 2 1"/></geometry></visual></link>
<link name="c"><visual><geometry><mesh filename="c.dae"/></geometry></visual>
<collision><geometry><cylinder radius="0.5" length="2"/></geometry></collision></link>
<link name="d"/>
<joint name="i" type="revolute"><parent link="a"/><child link="b"/>
<origin xyz="1 0 0"/><axis xyz="0 1 0"/><limit lower="-1" upper="2"/></joint>
<joint name="j" type="prismatic"><parent link="b"/><child link="c"/>
<mimic joint="i" multiplier="2" offset="0.5"/></joint>
<joint name="k" type="planar"><parent link="a"/><child link="d"/><axis xyz="0 0 1"/></joint>
</robot>
=====
v 0 0 0
v 1 0 0
v 0 1 0
f 1 2 3
