init: q
accept: yes
q,a
p,b,r
p,_
yes,c,l