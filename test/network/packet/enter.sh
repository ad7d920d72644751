#!/bin/sh
# Lays out a fresh network namespace, then runs a command with the TUN device
# open as the descriptor TUN_FD. There is no default route and no way out.
set -eu
PATH=$PATH:/usr/sbin:/sbin

[ "$(ip -o link show up | wc -l)" -eq 0 ] ||
    { echo "The packet link needs a network namespace of its own." >&2 && exit 1; }

ip link set lo up
ip tuntap add dev link0 mode tun
ip address add 198.18.0.1/15 dev link0 noprefixroute
ip link set link0 txqueuelen 5000 up
ip route add local 198.18.0.0/24 dev lo congctl cubic
ip route add 198.19.0.0/24 dev link0 congctl cubic

ip -6 address add 2001:db8:18::1/128 dev link0 nodad
ip -6 route add local 2001:db8:18::/64 dev lo congctl cubic
ip -6 route add 2001:db8:19::/64 dev link0 src 2001:db8:18::1 congctl cubic
echo 1 >/proc/sys/net/ipv6/ip_nonlocal_bind

# Names are looked up at the link's own resolver, which is host 254.
names=$(mktemp)
echo "nameserver 198.19.0.254" >"$names"
chmod a+r "$names"
mount --bind "$names" /etc/resolv.conf
rm "$names"

# Node has no ioctl. 0x400454ca is TUNSETIFF, and 0x1001 is IFF_TUN | IFF_NO_PI.
exec perl -e '
    $^F = 255;
    open(my $tun, "+<", "/dev/net/tun") or die "/dev/net/tun: $!\n";
    ioctl($tun, 0x400454ca, my $request = pack("Z16 s x22", "link0", 0x1001))
        or die "link0: $!\n";
    $ENV{TUN_FD} = fileno($tun);
    exec @ARGV' "$@"
